using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Recordings;

namespace RigGateway.EndToEnd.Tests.Dashboards;

public sealed class BadRequestTests
{
    [Fact]
    public async Task A_number_in_a_query_is_read_as_typed_or_rejected_by_name()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient();
        var envelope = $"api/recordings/{await instructor.StartRecordingAsync(new { seconds = 2 })}/envelope";
        await instructor.WaitForRecordingEndAsync();

        // Half a second at 100 Hz, and not five.
        Assert.InRange((await http.GetJsonAsync("api/recent?seconds=0,5"))["pressure"]!.GetNumbers("t").Length, 40, 51);
        foreach (var (route, expected) in new[]
        {
            ("api/recent?seconds=x", "seconds is 'x'; it must be a number from 0.01 to 60 s."),
            ("api/recent?seconds=1&seconds=2", "seconds is given twice"),
            ("api/recent/csv?seconds=601", "from 0.01 to 600 s"),
            ("api/cuff/population?movement=much", "must be true or false"),
            ($"{envelope}?slices=1.5", "a whole number from 1 to 4000"),
            ($"{envelope}?to=1,000", "can be read in two ways"),
            ($"{envelope}?from=2&to=1", "from must be the smaller"),
        })
        {
            await AssertRejectedAsync(http.GetAsync(route), HttpStatusCode.BadRequest, expected);
        }
    }

    [Fact]
    public async Task A_body_that_is_missing_or_too_large_is_named()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var http = gateway.CreateHttpClient();

        await AssertRejectedAsync(http.PostAsync("api/patient", null), HttpStatusCode.BadRequest, "the body is empty");
        await AssertRejectedAsync(
            http.PostAsync("api/patient", new StringContent(new string(' ', 70_000), null, "application/json")),
            HttpStatusCode.RequestEntityTooLarge, "65536 bytes");
    }

    private static async Task AssertRejectedAsync(
        Task<HttpResponseMessage> request, HttpStatusCode status, string expected)
    {
        using var response = await request;
        Assert.Equal(status, response.StatusCode);
        Assert.Contains(expected, (await response.Content.ReadFromJsonAsync<JsonNode>())!.GetString("detail"));
    }
}

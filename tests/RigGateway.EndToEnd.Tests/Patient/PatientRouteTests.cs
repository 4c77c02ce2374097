using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Patient;

public class PatientRouteTests
{
    [Fact]
    public async Task A_class_larger_than_the_queue_shares_one_run_and_a_bad_request_is_rejected()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var http = gateway.CreateHttpClient();

        var students = await Task.WhenAll(Enumerable.Range(0, 50).Select(_ =>
            PostAsync("""{"seconds":400,"bleed":520,"blockade":true,"set":{"systemic.aorta.compliance":0.28}}""")));

        Assert.All(students, student => Assert.Equal(HttpStatusCode.OK, student.Status));
        var report = students[^1].Body;
        Assert.Equal(68.7, (double)report["mean_mmhg"]!, 1.4);
        Assert.Equal(90.93, (double)report["before"]!["mean_mmhg"]!, 0.5);
        var aorta = report["traces"]!["before"]!["beat"]!["aorta_mmhg"]!.AsArray();
        Assert.Equal(123.06, aorta.Max(at => (double)at!), 1.0);

        await AssertRejectedAsync("""{"bleed":2000}""", "bleed is '2000'; it must be a number from 0 to 1300 mL");
        await AssertRejectedAsync("""{"seconds":3600}""", "up to 900 s");
        await AssertRejectedAsync("""{"csv":"run.csv"}""", "unknown field 'csv'");
        await AssertRejectedAsync("""{"set":{"blood_volume":null}}""", "blood_volume");
        await AssertRejectedAsync("""{"set":{"volume":5000}}""", "The nearest is blood_volume");
        using var untyped = await http.PostAsync("api/patient", new StringContent("{}"));
        Assert.Contains("Content-Type: application/json", await untyped.Content.ReadAsStringAsync());

        async Task AssertRejectedAsync(string body, string expected)
        {
            var (status, problem) = await PostAsync(body);
            Assert.Equal(HttpStatusCode.BadRequest, status);
            Assert.Contains(expected, (string)problem["detail"]!);
        }

        async Task<(HttpStatusCode Status, JsonNode Body)> PostAsync(string body)
        {
            using var response = await http.PostAsJsonAsync("api/patient", JsonNode.Parse(body));
            return (response.StatusCode, (await response.Content.ReadFromJsonAsync<JsonNode>())!);
        }
    }
}

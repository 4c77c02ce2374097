using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Dashboards;

public class CommandFormTests
{
    [Fact]
    public async Task A_form_is_a_command_and_an_error_can_be_had_with_status_200()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var viewer = await gateway.ConnectViewerAsync();
        using HttpClient instructor = gateway.CreateHttpClient(TestGateway.Key), keyless = gateway.CreateHttpClient();
        await viewer.WaitForStateAsync("pacing", "running");

        Assert.Equal("a", (await PostCommandAsync(instructor, "stop", "id=a")).GetString("id"));
        await PostCommandAsync(instructor, "pace", "bpm=72&start=false");
        await PostCommandAsync(instructor, "pace", """{"duty":0.3,"start":false,"id":"x=1"}""");
        await PostCommandAsync(instructor, "record", "name=grifo+%C2%BD%26%22");
        await PostCommandAsync(instructor, "start", "state=OFF", HttpStatusCode.BadRequest);
        await PostCommandAsync(instructor, "pace", "bpm=60&bpm=90", HttpStatusCode.BadRequest);
        await PostCommandAsync(
            instructor, "pace", $"bpm=72{new string('&', 5000)}start=false", HttpStatusCode.BadRequest);
        var problem = await PostCommandAsync(keyless, "start?suppress_response_codes", "id=a");

        Assert.Equal((false, 401), ((bool)problem["ok"]!, problem.GetNumber("status")));
        Assert.Contains("the instructor's key", problem.GetString("error"));
        await viewer.WaitForMessageAsync("recording", recording => (bool)recording["active"]!);
        var state = (await keyless.GetFromJsonAsync<JsonNode>("api/state"))!;
        var pacing = state["pacing"]!;
        Assert.Equal(
            ("stopped", 72, 0.3), (pacing.GetString("state"), pacing.GetNumber("bpm"), pacing.GetNumber("duty")));
        Assert.Equal("grifo ½&\"", state["recording"]!.GetString("name"));
    }

    private static async Task<JsonNode> PostCommandAsync(
        HttpClient http, string command, string body, HttpStatusCode status = HttpStatusCode.OK)
    {
        using var response = await http.PostAsync(
            $"api/cmd/{command}", new StringContent(body, null, "application/x-www-form-urlencoded"));
        Assert.Equal(status, response.StatusCode);
        return (await response.Content.ReadFromJsonAsync<JsonNode>())!;
    }
}

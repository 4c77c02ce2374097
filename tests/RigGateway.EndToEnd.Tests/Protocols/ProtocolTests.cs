using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Protocols;

public sealed class ProtocolTests
{
    [Fact]
    public async Task The_edges_of_an_uploaded_irregular_protocol_match_its_intervals_and_stop_ends_it()
    {
        Prerequisites.RequireLinux();
        double[] intervals = [0.62, 0.41, 0.95, 0.55, 0.38, 1.1, 0.47, 0.8, .. Enumerable.Repeat(2.0, 100)];
        using var rig = new BenchRig();
        await using var gateway = await new TestGateway(rig.Flags).StartAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        (await http.PutAsync("api/protocols/my rhythm", new StringContent(string.Join("\r\n", intervals))))
            .EnsureSuccessStatusCode();
        await instructor.WaitForStateAsync("sensors/pressure", "ok");

        await instructor.ExecuteCommandAsync("protocol", new { name = "my rhythm" });
        await instructor.WaitForMessageAsync("protocol", progress => progress.GetNumber("seconds") > 5);
        await instructor.ExecuteCommandAsync("stop");
        await instructor.WaitForStateAsync("protocol", "ended");
        instructor.SkipReceived();
        var stopped = (await instructor.WaitForMessageAsync("health")).GetNumber("t");
        await instructor.WaitForMessageAsync("health", health => health.GetNumber("t") > stopped + 2.5);

        // An edge's time less its lateness is its deadline, however busy the machine is.
        double[] due =
            [.. instructor.GetMessages("valve").Select(
                edge => edge.Json.GetNumber("t") - edge.Json.GetNumber("late_us") / 1e6)];
        Assert.All(due, time => Assert.InRange(time, 0, stopped + 1));
        await Polling.WaitUntilAsync(
            () => Task.FromResult(rig.Valve.Edges.Length == due.Length && rig.Valve.High == false));
        Assert.All(Enumerable.Range(0, 8), beat =>
        {
            Assert.Equal(intervals[beat], due[2 * beat + 2] - due[2 * beat], 0.001);
            Assert.Equal(0.4 * intervals[beat], due[2 * beat + 1] - due[2 * beat], 0.001);
        });
    }

    [Fact]
    public async Task Only_the_instructor_stores_a_protocol_and_a_bad_one_leaves_the_old_one_as_it_was()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = gateway.CreateHttpClient(TestGateway.Key);
        using var viewer = gateway.CreateHttpClient();

        Assert.Equal(HttpStatusCode.Unauthorized, (await PutProtocolAsync(viewer, "mine", "hold beats=3")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await PutProtocolAsync(instructor, "mine", "hold beats=3")).StatusCode);
        Assert.StartsWith(
            "line 2:",
            (await (await PutProtocolAsync(instructor, "mine", "hold beats=1\nhold bpm=999 beats=1")).Content
                .ReadFromJsonAsync<JsonNode>())!.GetString("detail"));
        Assert.Equal(
            HttpStatusCode.BadRequest, (await PutProtocolAsync(instructor, "..%2Fkey", "hold beats=3")).StatusCode);
        Assert.Equal(
            HttpStatusCode.BadRequest, (await PutProtocolAsync(instructor, "rate-sweep", "hold beats=3")).StatusCode);
        Assert.Equal(
            HttpStatusCode.RequestEntityTooLarge,
            (await PutProtocolAsync(instructor, "mine", new string('#', 70_000))).StatusCode);

        var stored = await viewer.GetFromJsonAsync<JsonNode>("api/protocols/mine");
        Assert.Equal([1, 1, 1], stored!.GetNumbers("periods"));
        Assert.Equal(HttpStatusCode.NoContent, (await instructor.DeleteAsync("api/protocols/mine")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await viewer.GetAsync("api/protocols/mine")).StatusCode);

        static Task<HttpResponseMessage> PutProtocolAsync(HttpClient http, string id, string text) =>
            http.PutAsync($"api/protocols/{id}", new StringContent(text));
    }
}

using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;
using static RigGateway.Tests.SyntheticData;

namespace RigGateway.EndToEnd.Tests.Jobs;

public sealed class WorkerTests : IAsyncLifetime
{
    private readonly TestGateway _gateway = new() { HasOwnProcess = true };
    private HttpClient _http = null!;

    public async ValueTask InitializeAsync()
    {
        Prerequisites.RequireLinux();
        _http = (await _gateway.StartAsync()).CreateHttpClient();
    }

    [Fact]
    public async Task One_warm_worker_gives_what_the_command_line_does_whatever_it_did_before()
    {
        await ReadResultAsync(PostBleedAsync(900));
        var worker = Assert.Single(_gateway.WorkerIds);
        Assert.Equal(HttpStatusCode.BadRequest, (await UploadCsvAsync("no table")).StatusCode);

        var file = _gateway.Scratch.WriteFile("run.csv", CreateCsv());
        var printed = (await Shell.RunGatewayAsync("analyze", file, "--json")).Output;
        Assert.True(JsonNode.DeepEquals(
            JsonNode.Parse(printed.Replace("--flow-position", "flow_position")),
            await ReadResultAsync(UploadCsvAsync(CreateCsv()))));
        Assert.True(JsonNode.DeepEquals(
            (await Shell.RunGatewayAsync("patient", "--seconds", "120", "--bleed", "300", "--traces")).Json,
            await ReadResultAsync(PostBleedAsync(300))));
        Assert.Equal([worker], _gateway.WorkerIds);
    }

    [Fact]
    public async Task A_worker_that_is_killed_costs_one_job_and_the_error_is_logged()
    {
        await ReadResultAsync(PostBleedAsync(100));
        var worker = Assert.Single(_gateway.WorkerIds);
        Posix.SendSignal(Signal.Stop, worker);
        using var lost = await StreamBleedAsync(200);
        Assert.Equal("""{"progress":0,"place":null}""", await lost.ReadLineAsync());
        using var next = await StreamBleedAsync(300);

        Posix.SendSignal(Signal.Kill, worker);

        Assert.Contains("\"mean_mmhg\"", await next.ReadToEndAsync());
        Assert.Contains($"{JobMessages.Killed(JobMessages.UseALaptop)}", await lost.ReadToEndAsync());
        await Polling.WaitUntilAsync(() => Task.FromResult(_gateway.Output.Contains("ReadOutputAsync")));
        await Polling.WaitUntilAsync(() => Task.FromResult(!Posix.IsRunning(worker)));
    }

    [Fact]
    public async Task A_worker_that_dies_while_idle_costs_nothing_and_none_outlives_the_gateway()
    {
        await ReadResultAsync(PostBleedAsync(100));
        var first = Assert.Single(_gateway.WorkerIds);
        Posix.SendSignal(Signal.Kill, first);
        await Polling.WaitUntilAsync(() => Task.FromResult(!Directory.Exists($"/proc/{first}")));

        await ReadResultAsync(PostBleedAsync(200));

        var second = Assert.Single(_gateway.WorkerIds);
        Posix.SendSignal(Signal.Kill, _gateway.ProcessId);
        await Polling.WaitUntilAsync(() => Task.FromResult(!Posix.IsRunning(second)));
    }

    public ValueTask DisposeAsync()
    {
        _http?.Dispose();
        return _gateway.DisposeAsync();
    }

    private static async Task<JsonNode> ReadResultAsync(Task<HttpResponseMessage> request) =>
        (await (await request).EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>())!;

    private Task<HttpResponseMessage> PostBleedAsync(int ml) =>
        _http.PostAsJsonAsync("api/patient", new { seconds = 120, bleed = ml });

    private Task<HttpResponseMessage> UploadCsvAsync(string csv) => _http.PostAsync(
        "api/analysis", new MultipartFormDataContent { { new StringContent(csv), "file", "run.csv" } });

    private async Task<StreamReader> StreamBleedAsync(int ml)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "api/patient")
        {
            Content = JsonContent.Create(new { seconds = 120, bleed = ml }),
            Headers = { { "Accept", "application/x-ndjson" } },
        };
        var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        return new StreamReader(await response.Content.ReadAsStreamAsync());
    }
}

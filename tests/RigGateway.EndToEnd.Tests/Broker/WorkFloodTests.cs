using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Broker;

/// <summary>
/// More uploads and model runs than the gateway takes, in bounded numbers on loopback, with its heap capped at 128 MB.
/// </summary>
public sealed class WorkFloodTests : IAsyncLifetime
{
    private readonly CancellationTokenSource _cancellation = new();
    private readonly TestGateway _gateway =
        new("--demo") { Environment = { ["DOTNET_GCHeapHardLimit"] = "0x8000000" } };
    private HttpClient _http = null!;
    private string _temporaryDirectory = "";

    public async ValueTask InitializeAsync()
    {
        Prerequisites.RequireLinux();
        _gateway.Environment["TMPDIR"] = _temporaryDirectory =
            Directory.CreateDirectory(_gateway.Scratch["tmp"]).FullName;
        _http = (await _gateway.StartAsync()).CreateHttpClient();
    }

    [Fact]
    public async Task Model_runs_beyond_the_queue_are_rejected_and_the_rest_end_when_their_clients_disconnect()
    {
        var runs = Enumerable.Range(0, 150)
            .Select(ml => _http.PostAsJsonAsync("api/patient", new { seconds = 900, bleed = ml }, _cancellation.Token));

        await AssertThrottledAndStopIsExecutedAsync([.. runs], "too many jobs are waiting");

        await WaitUntilServedAsync(() => _http.PostAsJsonAsync("api/patient", new { seconds = 60 }));
    }

    [Fact]
    public async Task Uploads_beyond_their_quota_are_rejected_and_none_is_left_on_the_disk()
    {
        var rows = Enumerable.Range(0, 2_000_000).Select(i => $"{i / 100.0},{100 + 20 * Math.Sin(i / 16.0):0.0}\n");
        var file = System.Text.Encoding.ASCII.GetBytes($"time_s,pressure_mmHg\n{string.Concat(rows)}");

        await AssertThrottledAndStopIsExecutedAsync(
            [.. Enumerable.Range(0, 12).Select(_ => UploadFileAsync(file, _cancellation.Token))], "too many uploads");

        await Polling.WaitUntilAsync(
            () => Task.FromResult(Directory.GetDirectories(_temporaryDirectory, "rig-upload-*") is []));
        (await UploadFileAsync(file[..(Array.IndexOf(file, (byte)'\n', 20_000) + 1)], default))
            .EnsureSuccessStatusCode();
    }

    [Fact]
    public async Task A_large_result_waits_on_disk_for_its_reader_and_arrives_whole()
    {
        const int BeatCount = 3600;
        var file = System.Text.Encoding.ASCII.GetBytes(SyntheticData.CreateCsv(seconds: BeatCount));
        using var request = new HttpRequestMessage(HttpMethod.Post, "api/analysis")
        { Content = new MultipartFormDataContent { { new ByteArrayContent(file), "file", "run.csv" } } };

        using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);

        Assert.Single(Directory.GetFiles(_temporaryDirectory, "*.tmp"));
        var result = await response.Content.ReadFromJsonAsync<JsonNode>();
        Assert.InRange(result!["beats"]!["table"]!.AsArray().Count, BeatCount - 2, BeatCount);
        await Polling.WaitUntilAsync(() => Task.FromResult(Directory.GetFiles(_temporaryDirectory, "*.tmp") is []));
    }

    [Fact]
    public async Task Models_that_run_in_the_gateway_itself_are_throttled()
    {
        var runs =
            Enumerable.Range(0, 280).Select(_ => _http.GetAsync("api/cuff?source=test-wave", _cancellation.Token));

        await AssertThrottledAndStopIsExecutedAsync([.. runs], "too many requests");

        await WaitUntilServedAsync(() => _http.GetAsync("api/cuff?source=test-wave"));
    }

    [Fact]
    public async Task Concurrent_requests_share_a_list_of_many_recordings_and_none_is_rejected()
    {
        var directory = Directory.CreateDirectory(Path.Combine(_gateway.DataDirectory, "recordings")).FullName;
        for (var number = 1; number <= 200; number++)
        {
            await File.WriteAllTextAsync(Path.Combine(directory, $"{number:0000}-damaged.sqlite"), "not a database");
        }

        var lists = Enumerable.Range(0, 280).Select(_ => _http.GetAsync("api/recordings", _cancellation.Token));

        foreach (var list in await Task.WhenAll(lists))
        {
            Assert.Equal(200, (await list.Content.ReadFromJsonAsync<object[]>())!.Length);
        }
    }

    [Fact]
    public async Task A_protocol_that_is_sent_slowly_blocks_no_other_request()
    {
        using var slow = new System.Net.Sockets.TcpClient("127.0.0.1", _gateway.Url.Port);
        await slow.GetStream().WriteAsync(
            "POST /api/protocols/preview HTTP/1.1\r\nHost: rig\r\nContent-Length: 12\r\n\r\nhold "u8.ToArray());

        (await _http.GetAsync("api/protocols")).EnsureSuccessStatusCode();
        await slow.GetStream().WriteAsync("beats=1"u8.ToArray());

        Assert.Equal("HTTP/1.1 200 OK", await new StreamReader(slow.GetStream()).ReadLineAsync());
    }

    public ValueTask DisposeAsync()
    {
        _cancellation.Dispose();
        _http?.Dispose();
        return _gateway.DisposeAsync();
    }

    /// <summary>The gateway learns only after a while that the clients have disconnected.</summary>
    private static Task WaitUntilServedAsync(Func<Task<HttpResponseMessage>> send) =>
        Polling.WaitUntilAsync(async () => (await send()).IsSuccessStatusCode);

    private Task<HttpResponseMessage> UploadFileAsync(
        byte[] file, CancellationToken cancellationToken) => _http.PostAsync(
        "api/analysis", new MultipartFormDataContent { { new ByteArrayContent(file), "file", "run.csv" } },
        cancellationToken);

    private async Task AssertThrottledAndStopIsExecutedAsync(Task<HttpResponseMessage>[] requests, string cause)
    {
        var error = await Task.WhenEach(requests)
            .FirstAsync(request => request is { IsCompletedSuccessfully: true, Result.IsSuccessStatusCode: false });
        Assert.Equal(HttpStatusCode.TooManyRequests, error.Result.StatusCode);
        Assert.Contains(cause, await error.Result.Content.ReadAsStringAsync());

        Assert.Equal("application/problem+json", error.Result.Content.Headers.ContentType?.MediaType);
        (await _http.GetAsync("api/lab")).EnsureSuccessStatusCode();

        using var instructor = await _gateway.ConnectInstructorAsync();
        await instructor.WaitForStateAsync("pacing", "running");
        await instructor.ExecuteCommandAsync("stop");
        await instructor.WaitForStateAsync("pacing", "stopped");
        using var process = Process.GetProcessById(_gateway.ProcessId);
        Assert.InRange(process.PeakWorkingSet64, 0, 300_000_000);

        await _cancellation.CancelAsync();
    }
}

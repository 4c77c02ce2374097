using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using MQTTnet;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Dashboards;

/// <summary>What a dashboard's stock widgets and a script with only HTTP can do.</summary>
public sealed class WidgetTests : IAsyncLifetime
{
    private const string Site = "http://lab.local:3000";

    private static readonly string[] Presses = ["", "{}", "PRESS", "on", "true", "1", "1766595835", "1766595835000"];

    private static readonly string[] Offs =
        ["OFF", "off", "false", "0", "RELEASE", "null", "\"off\"", """{"state":"OFF"}""", """{"on":false}""", "-1",
            "0.0"];

    private static readonly string[] Values = ["72", "rest", """{"bpm":"72"}""", """{"name":"rate-sweep"}"""];

    private readonly TestGateway _gateway =
        new("--demo") { Environment = { ["RIG_GATEWAY_CORS_ORIGINS"] = $"{Site}/" } };
    private HttpClient _keyless = null!, _keyed = null!;

    public async ValueTask InitializeAsync() =>
        (_keyless, _keyed) =
            ((await _gateway.StartAsync()).CreateHttpClient(), _gateway.CreateHttpClient(TestGateway.Key));

    [Fact]
    public async Task Nothing_without_the_key_retained_or_meaning_off_starts_the_pump()
    {
        using Subscriber instructor = await _gateway.ConnectInstructorAsync(), viewer =
            await _gateway.ConnectViewerAsync();
        await instructor.WaitForStateAsync("pacing", "running");
        await instructor.ExecuteCommandAsync("stop");
        var before = instructor.GetMessages("pacing").Length;
        var commands = ApiDocument.ReadDocument("asyncapi.yaml")["channels"]!.AsObject().Select(channel => channel.Key)
            .Where(name => name.StartsWith("cmd-", StringComparison.Ordinal)).Select(name => name[4..]);
        Func<Task>[] sends =
        [
            .. from command in commands
               from payload in Presses.Concat(Offs).Concat(Values)
               from send in (Func<Task>[])
               [
                   () => PublishAsync(viewer, command, payload, retain: false),
                   () => PublishAsync(instructor, command, payload, retain: true),
                   () => PostCommandAsync(_keyless, command, payload),
                   .. Offs.Contains(payload)
                       ? (Func<Task>[])
                       [() => PublishAsync(instructor, command, payload, retain: false), () =>
                           PostCommandAsync(_keyed, command, payload)]
                       : [],
               ]
               select send,
        ];

        new Random(1).Shuffle(sends);
        foreach (var send in sends)
        {
            await send();
        }

        await instructor.ExecuteCommandAsync("stop");
        Assert.Contains("start", commands);
        Assert.DoesNotContain(
            instructor.GetMessages("pacing").Skip(before), pacing => pacing.Json.GetString("state") == "running");
        foreach (var press in Presses)
        {
            await PublishAsync(instructor, "start", press, retain: false);
            Assert.Equal("running", (await GetStateAsync("pacing")).GetString("state"));
            await PostCommandAsync(_keyed, "stop", press);
            Assert.Equal("stopped", (await GetStateAsync("pacing")).GetString("state"));
        }
    }

    [Fact]
    public async Task A_script_with_only_HTTP_paces_marks_and_reads_beats_at_the_time_of_day()
    {
        var reply =
            await GetReplyAsync(await PostCommandAsync(_keyed, "pace", """{"id":7,"bpm":"90"}"""), HttpStatusCode.OK);
        Assert.Equal((7, "pace", true), (reply.GetNumber("id"), reply.GetString("command"), (bool)reply["ok"]!));
        var problem = await GetReplyAsync(await PostCommandAsync(_keyed, "pace", "500"), HttpStatusCode.BadRequest);
        Assert.Equal((false, problem.GetString("detail")), ((bool)problem["ok"]!, problem.GetString("error")));
        Assert.DoesNotContain(
            "Did you mean",
            $"{await GetReplyAsync(await PostCommandAsync(_keyed, "begin", ""), HttpStatusCode.NotFound)}");
        await GetReplyAsync(await PostCommandAsync(_keyless, "demo", """{"air":0.9}"""), HttpStatusCode.OK);
        await GetReplyAsync(await PostCommandAsync(_keyless, "stop", ""), HttpStatusCode.Unauthorized);

        await PostCommandAsync(_keyed, "record", "");
        await GetReplyAsync(await PostCommandAsync(_keyed, "mark", "grifo ½ \"cerrado\""), HttpStatusCode.OK);
        await PostCommandAsync(_keyed, "record-stop", "");
        var marks = await _keyless.GetFromJsonAsync<JsonArray>(
            $"api/recordings/{(await GetStateAsync("recording")).GetString("recording")}/events?kind=mark");
        Assert.Equal("grifo ½ \"cerrado\"", Assert.Single(marks!)!.GetString("text"));

        await Polling.WaitUntilAsync(async () => (await GetStateAsync(""))["beat"] is not null);
        var (asked, state, answered) = (GetUnixTime(), await GetStateAsync(""), GetUnixTime());
        var epoch = state["beat"]!.GetNumber("epoch_s");
        Assert.Equal(("online", 90), (state.GetString("status"), state["pacing"]!.GetNumber("bpm")));
        Assert.Equal("ok", (await GetStateAsync("sensors/pressure")).GetString("state"));
        Assert.Equal(epoch, ((DateTime)state["info"]!["started_utc"]! - DateTime.UnixEpoch).TotalSeconds, 0.002);
        Assert.InRange(
            epoch + state["health"]!.GetNumber("t"), asked - Subscriber.DefaultTimeout.TotalSeconds, answered + 0.002);

        // A sample is never from the future.
        using var viewer = await _gateway.ConnectViewerAsync();
        var samples = await viewer.WaitForMessageAsync("samples/pressure");
        Assert.InRange(samples.GetNumber("epoch_s") + samples.GetNumbers("t")[^1], asked - 1, GetUnixTime() + 0.002);
    }

    [Fact]
    public async Task Stop_waits_for_no_body_and_meets_no_rate_limit()
    {
        using var viewer = await _gateway.ConnectViewerAsync();
        await viewer.WaitForStateAsync("pacing", "running");
        using var slow = new TcpClient("127.0.0.1", _gateway.Url.Port);

        await slow.GetStream().WriteAsync(Encoding.ASCII.GetBytes(
            $"POST /api/cmd/stop HTTP/1.1\r\nHost: rig\r\nAuthorization: Bearer {TestGateway.Key}\r\n"
            + "Content-Length: 99999999\r\n\r\n"));

        await viewer.WaitForStateAsync("pacing", "stopped");
        var stops = await Task.WhenAll(Enumerable.Range(0, 20).Select(async _ =>
        {
            var rejected = 0;
            for (var count = 0; count < 100; count++)
            {
                rejected += (await PostCommandAsync(_keyed, "stop", "PRESS")).IsSuccessStatusCode ? 0 : 1;
            }

            return rejected;
        }));
        Assert.Equal(0, stops.Sum());
    }

    [Theory]
    [InlineData(Site, true)]
    [InlineData("http://lab.local:3001", false)]
    public async Task Only_a_named_site_s_pages_may_call_the_routes(string origin, bool allowed)
    {
        using var preflight = new HttpRequestMessage(HttpMethod.Options, "api/cmd/pace")
        {
            Headers =
            {
                { "Origin", origin }, { "Access-Control-Request-Method", "POST" },
                { "Access-Control-Request-Headers", "authorization" },
            },
        };
        _keyless.DefaultRequestHeaders.Add("Origin", origin);

        HttpResponseMessage[] responses =
            [await _keyed.SendAsync(preflight), await _keyless.GetAsync("api/state"),
                await _keyless.GetAsync("api/lab?c=x")];

        Assert.All(
            responses, response => Assert.Equal(allowed, response.Headers.Contains("Access-Control-Allow-Origin")));
    }

    public ValueTask DisposeAsync()
    {
        _keyless?.Dispose();
        _keyed?.Dispose();
        return _gateway.DisposeAsync();
    }

    private static double GetUnixTime() => (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds;

    private static Task<HttpResponseMessage> PostCommandAsync(HttpClient http, string command, string payload) =>
        http.PostAsync($"api/cmd/{command}", new StringContent(payload));

    private static async Task<JsonNode> GetReplyAsync(HttpResponseMessage response, HttpStatusCode status)
    {
        Assert.Equal(status, response.StatusCode);
        return (await response.Content.ReadFromJsonAsync<JsonNode>())!;
    }

    // At QoS 1, whose acknowledgement comes after the reply.
    private Task<MqttClientPublishResult> PublishAsync(
        Subscriber client, string command, string payload, bool retain) =>
        client.Client.PublishStringAsync(
            $"{_gateway.Prefix}cmd/{command}", payload, MQTTnet.Protocol.MqttQualityOfServiceLevel.AtLeastOnce, retain);

    private async Task<JsonNode> GetStateAsync(string topic) =>
        (await _keyless.GetFromJsonAsync<JsonNode>($"api/state/{topic}".TrimEnd('/')))!;
}

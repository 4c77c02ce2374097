using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using MQTTnet;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Broker;

/// <summary>
/// Misbehaving clients, in bounded numbers on loopback, against a gateway whose heap is capped at 128 MB.
/// </summary>
public sealed class FloodTests : IAsyncLifetime
{
    private static readonly byte[] Connect =
        EncodePacket(0x10, [.. EncodeString("MQTT"), 4, 2, 0, 0, .. EncodeString("")]);

    private readonly TestGateway _gateway =
        new("--demo") { Environment = { ["DOTNET_GCHeapHardLimit"] = "0x8000000" } };
    private readonly List<Socket> _sockets = [];

    public async ValueTask InitializeAsync()
    {
        Prerequisites.RequireLinux();
        await _gateway.StartAsync();
    }

    [Fact]
    public async Task Half_a_packet_an_oversized_one_and_noise_each_end_their_connection_and_leave_no_thread_spinning()
    {
        var half = await OpenSocketAsync([.. Connect, 0x30, 0x20, 0x00, 0x01, 0x61]);
        await half.ReceiveAsync(new byte[4]);
        half.Dispose();
        await WaitUntilClosedAsync(
            await OpenSocketAsync([.. Connect, 0x30, 0xFF, 0xFF, 0xFF, 0x7F, .. new byte[70_000]]));
        await WaitUntilClosedAsync(await OpenSocketAsync([0x10, 0x05, .. BoardBytes.CreateNoise(500)]));

        using var process = Process.GetProcessById(_gateway.ProcessId);
        var before = process.TotalProcessorTime;
        await Task.Delay(2000);
        process.Refresh();
        Assert.InRange((process.TotalProcessorTime - before).TotalSeconds, 0, 1.5);
        await AssertStopIsExecutedAsync();
    }

    [Fact]
    public async Task A_subscription_at_any_QoS_is_granted_QoS_0_and_one_too_many_is_rejected()
    {
        var client = await OpenSocketAsync(
            [.. Connect, .. EncodePacket(
                0x82, [0, 1, .. EncodeString("a"), 0, .. EncodeString("b"), 1, .. EncodeString("c"), 2])]);
        var answer = new byte[11];
        await new NetworkStream(client).ReadExactlyAsync(answer);
        Assert.Equal([0x20, 2, 0, 0, 0x90, 5, 0, 1, 0, 0, 0], answer);

        await client.SendAsync(
            Enumerable.Range(4, 62).SelectMany(i => EncodePacket(0x82, [0, 2, .. EncodeString($"topic/{i}"), 0]))
                .ToArray());
        var answers = new byte[62 * 5];
        await new NetworkStream(client).ReadExactlyAsync(answers);
        Assert.Equal([.. new byte[61], 0x80], answers.Chunk(5).Select(each => each[^1]));
    }

    [Fact]
    public async Task Subscribers_that_stall_at_each_QoS_are_dropped_and_cost_the_others_nothing()
    {
        using var viewer = await _gateway.ConnectViewerAsync();
        var stalled = await Task.WhenAll(
            Enumerable.Range(0, 3).Select(
                qos => OpenSocketAsync([.. Connect, .. EncodePacket(0x82, [0, 1, .. EncodeString("#"), (byte)qos])])));

        // Replies fill the kernel's buffers far sooner than samples would.
        using var instructor = await _gateway.ConnectInstructorAsync();
        for (var deadline = Posix.Now + 60; !stalled.All(IsReset) && Posix.Now < deadline; await Task.Delay(20))
        {
            await instructor.SendCommandAsync(new string('x', 200));
        }

        Assert.All(stalled, socket => Assert.True(IsReset(socket)));
        AssertNoSampleLost(viewer);
    }

    [Fact]
    public async Task A_subscriber_that_falls_behind_loses_samples_and_ends_on_the_newest_state()
    {
        using var instructor = await _gateway.ConnectInstructorAsync();
        await instructor.WaitForStateAsync("pacing", "running");
        using var slow = new NetworkStream(
            await OpenSocketAsync([.. Connect, .. EncodePacket(0x82, [0, 1, .. EncodeString("#"), 0])]));
        var (received, buffer) = (new StringBuilder(), new byte[4096]);
        await ReadUntilAsync("\"state\":\"running\"");

        // Replies fill every buffer on the way before the stop, and evict it from the queue afterwards.
        await SendFloodAsync();
        await instructor.ExecuteCommandAsync("stop");
        await SendFloodAsync();
        await instructor.SendCommandAsync("the-end");
        await ReadUntilAsync("the-end");

        Assert.Contains("\"state\":\"stopped\"", received.ToString());
        await instructor.WaitForMessageAsync("health", health => health["drops"]!.GetNumber("subscriber_messages") > 0);

        async Task SendFloodAsync()
        {
            for (var i = 0; i < 1100; i++)
            {
                await instructor.Client.PublishStringAsync($"{_gateway.Prefix}cmd/{new string('x', 200)}");
            }
        }

        async Task ReadUntilAsync(string text)
        {
            while (!received.ToString().Contains(text))
            {
                received.Append(Encoding.ASCII.GetString(buffer, 0, await slow.ReadAtLeastAsync(buffer, 1)));
            }
        }
    }

    [Fact]
    public async Task Stop_gets_through_floods_of_idle_connections_viewers_wrong_keys_and_commands()
    {
        var demoCommand = EncodePacket(0x30, [.. EncodeString("rig/rig1/cmd/demo"), .. """{"air":1}"""u8]);
        for (var i = 0; i < 600; i++)
        {
            await OpenSocketAsync([]);
            await OpenSocketAsync([], _gateway.Url.Port);
        }

        for (var i = 0; i < 450; i++)
        {
            var viewer =
                await OpenSocketAsync(
                    [.. Connect, .. Enumerable.Repeat(demoCommand, i < 10 ? 2000 : 0).SelectMany(it => it)]);

            // Without a reply, it could be evicted as idle, and the limit on viewers would never be reached.
            var answer = viewer.ReceiveAsync(new byte[1]).WaitAsync(Subscriber.DefaultTimeout);
            Assert.True(await Record.ExceptionAsync(() => answer) is null or SocketException);
            await OpenSocketAsync(
                EncodePacket(
                    0x10, [.. EncodeString("MQTT"), 4, 0xC2, 0, 0, .. EncodeString(""), .. EncodeString("instructor"),
                        .. EncodeString($"guess{i}")]));
        }

        var instructor = await AssertStopIsExecutedAsync();
        await instructor.WaitForMessageAsync(
            "health",
            health => health["drops"]!.GetNumber("connections") > 0 && health["drops"]!.GetNumber("commands") > 0);
    }

    [Fact]
    public async Task Clients_that_subscribe_over_and_over_cost_a_viewer_no_sample_and_stop_gets_through()
    {
        using var viewer = await _gateway.ConnectViewerAsync();
        byte[] onAndOff = [.. EncodePacket(0x82, [0, 1, .. EncodeString("#"), 0]), .. EncodePacket(
            0xA2, [0, 2, .. EncodeString("#")])];
        for (var i = 0; i < 100; i++)
        {
            await OpenSocketAsync([.. Connect, .. Enumerable.Repeat(onAndOff, 1000).SelectMany(bytes => bytes)]);
        }

        await AssertStopIsExecutedAsync();
        await viewer.WaitForStateAsync("pacing", "stopped");
        AssertNoSampleLost(viewer);
    }

    public ValueTask DisposeAsync()
    {
        _sockets.ForEach(socket => socket.Dispose());
        return _gateway.DisposeAsync();
    }

    private static void AssertNoSampleLost(Subscriber viewer)
    {
        var numbers = viewer.GetMessages("samples/pressure").Select(batch => batch.Json.GetNumber("seq")).ToList();
        Assert.Equal(numbers[^1] - numbers[0] + 1, numbers.Count);
    }

    private static byte[] EncodeString(string text) => [0, (byte)text.Length, .. Encoding.ASCII.GetBytes(text)];

    private static byte[] EncodePacket(byte kind, byte[] body) => [kind, (byte)body.Length, .. body];

    // Linux's TCP state, which shows the end of a connection without reading from it.
    private static bool IsReset(Socket socket)
    {
        const int Tcp = 6, Info = 11, Established = 1;
        Span<byte> state = stackalloc byte[1];
        socket.GetRawSocketOption(Tcp, Info, state);
        return state[0] != Established;
    }

    private static async Task WaitUntilClosedAsync(Socket socket)
    {
        var drained = new NetworkStream(socket).CopyToAsync(Stream.Null).WaitAsync(Subscriber.DefaultTimeout);
        Assert.True(await Record.ExceptionAsync(() => drained) is null or IOException);
    }

    private async Task<Socket> OpenSocketAsync(byte[] bytes, int? port = null)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)
        { ReceiveBufferSize = 2048 };
        _sockets.Add(socket);
        await socket.ConnectAsync(IPAddress.Loopback, port ?? _gateway.MqttPort);
        await socket.SendAsync(bytes);
        return socket;
    }

    private async Task<Subscriber> AssertStopIsExecutedAsync()
    {
        var instructor = await _gateway.ConnectInstructorAsync();
        await instructor.ExecuteCommandAsync("stop");
        await instructor.WaitForStateAsync("pacing", "stopped");
        return instructor;
    }
}

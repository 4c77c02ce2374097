using System.Net.Sockets;
using System.Text;
using MQTTnet;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Broker;

/// <summary>The codes are those of the MQTT 5.0 standard, section 2.4.</summary>
public sealed class Mqtt5Tests : IAsyncLifetime
{
    private const byte ConnAck = 0x20, Disconnect = 0xE0;

    private readonly TestGateway _gateway = new();

    public async ValueTask InitializeAsync() => await _gateway.StartAsync();

    [Fact]
    public async Task A_client_is_told_its_id_and_the_true_limits_and_keeps_its_connection_at_the_65th_subscription()
    {
        using var client = new MqttClientFactory().CreateMqttClient();

        var answer = await client.ConnectAsync(
            new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", _gateway.MqttPort).WithClientId("").Build());

        Assert.Matches("^[0-9a-f]{32}$", answer.AssignedClientIdentifier);
        Assert.Equal(16, answer.TopicAliasMaximum);
        Assert.Equal(65_536u, answer.MaximumPacketSize);
        List<int> codes = [];
        for (var number = 1; number <= 65; number++)
        {
            codes.Add((int)(await client.SubscribeAsync($"topic/{number}")).Items.Single().ResultCode);
        }

        Assert.Equal([.. new int[64], 0x97], codes);
        await client.UnsubscribeAsync("topic/1");
        Assert.Equal(0, (int)(await client.SubscribeAsync("topic/65")).Items.Single().ResultCode);
    }

    [Fact]
    public async Task A_retained_message_has_its_subscription_identifier()
    {
        var received = await Shell.RunProgramAsync(
            Prerequisites.FindProgram("mosquitto_sub"), "-V", "5", "-p", $"{_gateway.MqttPort}", "-t", "rig/+/status",
            "-C", "1",
            "-D", "subscribe", "subscription-identifier", "7", "-F", "%r %S %p");

        Assert.Equal("1 7 online\n", received.Output);
    }

    [Fact]
    public async Task An_unknown_or_unfinished_enhanced_authentication_is_rejected()
    {
        Assert.Equal((ConnAck, 0x8C), await ReadLastPacketAsync(CreateConnect("GS2-KRB5", "")));
        Assert.Equal((ConnAck, 0x82), await ReadLastPacketAsync(CreateConnect("SCRAM-SHA-256", "n,,")));

        // The server's AUTH packet is answered by a PUBLISH, in place of the proof.
        var start = EncodePacket(0x30, [.. EncodeString("rig/rig1/cmd/start"), 0]);
        Assert.Equal((ConnAck, 0x82), await ReadLastPacketAsync(
            [.. CreateConnect("SCRAM-SHA-256", "n,,n=instructor,r=1"), .. start]));

        static byte[] CreateConnect(string method, string data)
        {
            byte[] properties = [0x15, .. EncodeString(method), 0x16, .. EncodeString(data)];
            return EncodePacket(0x10,
                [.. EncodeString("MQTT"), 5, 0x02, 0, 0, (byte)properties.Length, .. properties, .. EncodeString("")]);
        }
    }

    [Fact]
    public async Task Each_error_and_disconnection_has_its_reason()
    {
        Assert.Equal((ConnAck, 0x85), await ReadLastPacketAsync(EncodeConnect(new string('x', 257))));
        Assert.Equal((Disconnect, 0x8D), await ReadLastPacketAsync(EncodeConnect("silent", keepAlive: 1)));
        Assert.Equal(
            (Disconnect, 0x82), await ReadLastPacketAsync([.. EncodeConnect("twice"), .. EncodeConnect("twice")]));
        Assert.Equal((Disconnect, 0x81), await ReadLastPacketAsync(
            [.. EncodeConnect("damaged"), .. EncodePacket(0x82, [0, 1, 0, 0, 99])]));
        Assert.Equal((Disconnect, 0x94), await ReadLastPacketAsync(EncodeConnectAndPublish("a", [3, 0x23, 0, 17])));
        Assert.Equal((Disconnect, 0x82), await ReadLastPacketAsync(EncodeConnectAndPublish("", [3, 0x23, 0, 5])));
        Assert.Equal((Disconnect, 0x90), await ReadLastPacketAsync(EncodeConnectAndPublish(new string('x', 257), [0])));
        Assert.Equal((Disconnect, 0x95), await ReadLastPacketAsync(EncodeConnectAndPublish("a", new byte[65_540])));

        Assert.Equal(
            (Disconnect, 0x8E), await ReadLastPacketAsync(
                EncodeConnect("twin"), meanwhile: () => ReadLastPacketAsync(EncodeConnect("twin", keepAlive: 1))));
        Assert.Contains("two MQTT clients have the id 'twin'", _gateway.Output);
        Assert.Equal(
            (Disconnect, 0x8B), await ReadLastPacketAsync(EncodeConnect("last"), meanwhile: _gateway.StopAsync));
    }

    public ValueTask DisposeAsync() => _gateway.DisposeAsync();

    private static byte[] EncodeString(string text) =>
        [(byte)(text.Length >> 8), (byte)text.Length, .. Encoding.ASCII.GetBytes(text)];

    private static byte[] EncodeConnect(string id, byte keepAlive = 0) =>
        EncodePacket(0x10, [.. EncodeString("MQTT"), 5, 0x02, 0, keepAlive, 0, .. EncodeString(id)]);

    private static byte[] EncodeConnectAndPublish(string topic, byte[] rest) =>
        [.. EncodeConnect(""), .. EncodePacket(0x30, [.. EncodeString(topic), .. rest])];

    private static byte[] EncodePacket(byte kind, byte[] body)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(kind);
        writer.Write7BitEncodedInt(body.Length);
        writer.Write(body);
        return bytes.ToArray();
    }

    /// <summary>
    /// Sends bytes, and returns the kind and the reason code of the last packet before the connection ends.
    /// </summary>
    private async Task<(byte Kind, int Reason)> ReadLastPacketAsync(byte[] sent, Func<Task>? meanwhile = null)
    {
        using var client = new TcpClient("127.0.0.1", _gateway.MqttPort);
        client.ReceiveTimeout = (int)Subscriber.DefaultTimeout.TotalMilliseconds;
        await client.GetStream().WriteAsync(sent);
        using var reader = new BinaryReader(client.GetStream());
        var (kind, body) = Read();
        await (meanwhile?.Invoke() ?? Task.CompletedTask);
        return (kind, body) is (ConnAck, [_, not 0 and var error, ..]) ? (kind, error)
            : Read() is var last ? (last.Kind, last.Body.ElementAtOrDefault(last.Kind == ConnAck ? 1 : 0)) : default;

        (byte Kind, byte[] Body) Read() => (reader.ReadByte(), reader.ReadBytes(reader.Read7BitEncodedInt()));
    }
}

using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using MQTTnet.AspNetCore;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using RigGateway.Host.Broker;
using RigGateway.Rig.Live;
using static RigGateway.Host.Tests.Broker.TestMessages;

namespace RigGateway.Host.Tests.Broker;

public sealed class MessageRouterTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly MessageRouter _router;

    public MessageRouterTests()
    {
        // As on the live thread. With a context, the router would be scheduled and not run inline.
        SynchronizationContext.SetSynchronizationContext(null);
        _router = new MessageRouter(new HealthRegistry(), _time);
        _ = _router.RunAsync();
    }

    [Fact]
    public void At_100_Hz_a_sample_is_written_before_Publish_returns()
    {
        var client = ConnectClient(new MqttTopicFilter { Topic = "samples/+" });
        for (var sequence = 0; sequence < 300; sequence++)
        {
            _time.Advance(TimeSpan.FromMilliseconds(10));
            _router.Publish(CreateSample(sequence));

            Assert.Equal([sequence], GetValues(Assert.Single(client.ReadPublishes())));
        }
    }

    [Fact]
    public void Over_the_delivery_rate_samples_are_batched_and_none_is_later_than_the_batch_delay()
    {
        var clients = Enumerable.Range(0, 8).Select(_ => ConnectClient(new MqttTopicFilter { Topic = "#" })).ToList();
        List<MqttPublishPacket> received = [];
        for (var sequence = 0; sequence < 1000; sequence++)
        {
            _router.Publish(CreateSample(sequence));
            _time.Advance(TimeSpan.FromMilliseconds(1));
            received.AddRange(clients.ConvertAll(client => client.ReadPublishes())[0]);

            Assert.InRange(sequence - GetValues(received[^1]).Last(), 0, FlushScheduler.BatchDelay.TotalMilliseconds);
        }

        Assert.InRange(received.Count * clients.Count, 900, 1.2 * MessageRouter.MaxDeliveriesPerSecond);
        Assert.Equal(Enumerable.Range(0, 950), received.SelectMany(GetValues).Take(950));
    }

    // MQTT 5, section 3.8.3.1.
    [Theory]
    [InlineData(MqttRetainHandling.SendAtSubscribe, 2)]
    [InlineData(MqttRetainHandling.SendAtSubscribeIfNewSubscriptionOnly, 1)]
    [InlineData(MqttRetainHandling.DoNotSendOnSubscribe, 0)]
    public void Subscribing_twice_sends_the_latest_state_as_the_retain_handling_says(
        MqttRetainHandling handling, int expectedCount)
    {
        _router.Publish(CreateText("pacing", "running", isState: true));
        _router.Publish(CreateText("pacing", "stopped", isState: true));
        _router.Publish(CreateText("valve", "systole"));
        var filter = new MqttTopicFilter { Topic = "#", RetainHandling = handling };

        var client = ConnectClient(filter);
        client.Writer.AddSubscriptions(new() { PacketIdentifier = 2, TopicFilters = [filter] }, _router.Snapshots);

        Assert.Equal(
            Enumerable.Repeat(("stopped", true), expectedCount),
            client.ReadPublishes().Select(packet => (Encoding.UTF8.GetString(packet.Payload), packet.Retain)));
    }

    // MQTT 5, sections 3.3.1.3 and 3.3.4.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Overlapping_subscriptions_get_one_packet_that_is_retained_only_on_request(bool retainAsPublished)
    {
        var client = ConnectClient(new MqttTopicFilter { Topic = "#" });
        var filter = new MqttTopicFilter { Topic = "pacing", RetainAsPublished = retainAsPublished };
        client.Writer.AddSubscriptions(
            new() { PacketIdentifier = 2, SubscriptionIdentifier = 7, TopicFilters = [filter] }, _router.Snapshots);

        _router.Publish(CreateText("pacing", "running", isState: true));

        var packet = Assert.Single(client.ReadPublishes());
        Assert.Equal([7u], packet.SubscriptionIdentifiers);
        Assert.Equal(retainAsPublished, packet.Retain);
    }

    [Fact]
    public void Nothing_is_sent_after_an_unsubscribe()
    {
        var client = ConnectClient(new MqttTopicFilter { Topic = "valve" });
        client.Writer.RemoveSubscriptions(new() { PacketIdentifier = 2, TopicFilters = ["valve"] });

        _router.Publish(CreateText("valve", "systole"));

        Assert.Empty(client.ReadPublishes());
    }

    [Fact]
    public void A_client_with_over_1000_unsent_control_packets_is_disconnected()
    {
        var isAborted = false;
        var writer = new ClientWriter(
            TestClient.CreateFormatter(), new PacketRules("stop", _time), new Outbox(() => { }),
            () => isAborted = true, _time);
        Enumerable.Repeat(MqttPingRespPacket.Instance, 1000).ToList().ForEach(writer.SendControlPacket);
        Assert.False(isAborted);

        writer.SendControlPacket(MqttPingRespPacket.Instance);
        Assert.True(isAborted);
    }

    private static IEnumerable<int> GetValues(MqttPublishPacket packet) =>
        JsonNode.Parse(packet.Payload.ToArray())!["v"]!.AsArray().Select(value => (int)value!);

    private TestClient ConnectClient(MqttTopicFilter filter)
    {
        SynchronizationContext.SetSynchronizationContext(null);
        var client = new TestClient(_time);
        _router.AddClient(client.Writer);
        client.Writer.AddSubscriptions(new() { PacketIdentifier = 1, TopicFilters = [filter] }, _router.Snapshots);
        return client;
    }

    private sealed class TestClient
    {
        private readonly Pipe _pipe = new();
        private readonly MqttPacketFormatterAdapter _formatter = CreateFormatter();

        public TestClient(TimeProvider time)
        {
            var outbox = new Outbox(() => Assert.Fail("None may be dropped."));
            Writer = new(CreateFormatter(), new PacketRules("stop", time), outbox, () => Assert.Fail("Aborted."), time);
            _ = Writer.WritePacketsAsync(_pipe.Writer);
        }

        public ClientWriter Writer { get; }

        public static MqttPacketFormatterAdapter CreateFormatter() =>
            new(MqttProtocolVersion.V500, new MqttBufferWriter(1024, 65_536));

        /// <summary>The messages that have been written since the last call.</summary>
        public List<MqttPublishPacket> ReadPublishes()
        {
            List<MqttPacket> packets = [];
            if (_pipe.Reader.TryRead(out var read))
            {
                var bytes = new ReadOnlySequence<byte>(read.Buffer.ToArray());
                _pipe.Reader.AdvanceTo(read.Buffer.End);
                while (_formatter.TryDecode(bytes, out var packet, out var consumed, out _, out _))
                {
                    packets.Add(packet);
                    bytes = bytes.Slice(consumed);
                }
            }

            return [.. packets.OfType<MqttPublishPacket>()];
        }
    }
}

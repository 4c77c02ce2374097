using System.Text.Json.Nodes;
using RigGateway.Host.Broker;
using static RigGateway.Host.Tests.Broker.TestMessages;

namespace RigGateway.Host.Tests.Broker;

public sealed class OutboxTests
{
    [Fact]
    public void However_slow_the_reader_it_ends_on_the_newest_state_and_nothing_is_out_of_order() =>
        SeededRandom.CheckProperty(50, random =>
        {
            var (droppedCount, received) = (0, new List<Publication>());
            var outbox = new Outbox(() => droppedCount++);
            var messages = Enumerable.Range(0, 6000).Select(number => random.Next(400) is var kind and < 4
                ? CreateText($"state {kind}", $"{number}", isState: true)
                : CreateText("valve", $"{number}")).ToList();
            var readProbability = random.NextDouble();
            foreach (var message in messages)
            {
                outbox.Add(message);
                received.AddRange(random.NextDouble() < readProbability ? [outbox.DequeueMessage()!] : []);
            }

            received.AddRange(DequeueAll(outbox));

            Assert.Equal(GetNewest(messages), GetNewest(received));
            Assert.Equal(received.OrderBy(message => int.Parse(message.Payload.Value)), received);
            Assert.Equal(messages.Count, received.Count + droppedCount);
        });

    [Fact]
    public void At_any_read_rate_every_sample_arrives_once_in_order_and_seq_has_no_jump() =>
        SeededRandom.CheckProperty(50, random =>
        {
            var (outbox, received) = (new Outbox(() => Assert.Fail("None may be dropped.")), new List<Publication>());
            var readProbability = random.NextDouble();
            for (var sequence = 0; sequence < 500; sequence++)
            {
                outbox.Add(CreateSample(sequence, "flow"));
                outbox.Add(CreateSample(sequence));
                received.AddRange(random.NextDouble() < readProbability ? [outbox.DequeueMessage()!] : []);
            }

            Assert.All(received.Concat(DequeueAll(outbox)).GroupBy(message => message.Topic), topic =>
            {
                var payloads = topic.Select(message => JsonNode.Parse(message.Payload.Value)!).ToList();
                Assert.Equal(Enumerable.Range(0, payloads.Count), payloads.Select(payload => (int)payload["seq"]!));
                Assert.All(payloads, payload => Assert.InRange(payload["t"]!.AsArray().Count, 1, 32));
                Assert.All<string>(["t", "v"], name => Assert.Equal(
                    Enumerable.Range(0, 500),
                    payloads.SelectMany(payload => payload[name]!.AsArray().Select(number => (int)number!))));
            });
        });

    [Fact]
    public void Samples_are_merged_neither_across_another_message_nor_across_a_loss()
    {
        var outbox = new Outbox(() => { });
        Publication[] messages =
        [
            CreateSample(0), CreateSample(1), CreateText("info", "", isState: true), CreateSample(2), CreateSample(3),
            CreateSample(7),
        ];
        Array.ForEach(messages, outbox.Add);

        Assert.Equal(
            ["0: 0 1", "info", "1: 2 3", "5: 7"],
            DequeueAll(outbox).Select(message =>
                message.Samples is { } samples ? $"{samples.Seq}: {string.Join(' ', samples.V)}" : message.Topic));
    }

    [Fact]
    public void A_dropped_batch_leaves_a_jump_in_seq()
    {
        var outbox = new Outbox(() => { });
        outbox.Add(CreateSample(0));
        var before = outbox.DequeueMessage()!;
        outbox.Add(CreateSample(1));
        outbox.Add(CreateSample(2));
        Enumerable.Repeat(CreateText("valve", ""), Outbox.Capacity).ToList().ForEach(outbox.Add);
        outbox.Add(CreateSample(3));

        var after = DequeueAll(outbox).Single(message => message.Samples is not null);

        Assert.Equal((0, 2), (before.Samples!.Seq, after.Samples!.Seq));
    }

    private static List<Publication> DequeueAll(Outbox outbox) =>
        [.. Enumerable.Repeat(outbox, int.MaxValue).Select(queue => queue.DequeueMessage()!)
            .TakeWhile(message => message is not null)];

    private static IEnumerable<Publication> GetNewest(List<Publication> messages) =>
        messages.GroupBy(message => message.Topic).Select(topic => topic.Last()).OrderBy(message => message.Topic);
}

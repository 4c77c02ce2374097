using System.Collections.Concurrent;
using System.Collections.Immutable;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Broker;

/// <summary>
/// Delivers the gateway's messages to the subscribed clients, and retains the state. MQTTnet's routing would pass each
/// message through two more threads, and would drop state from a full queue. It is thread-safe.
/// </summary>
internal sealed class MessageRouter(HealthRegistry health, TimeProvider time)
{
    /// <summary>The live thread writes to this many clients itself. For more, the thread pool does.</summary>
    public const int MaxInlineClientCount = 8;

    /// <summary>
    /// Samples are batched above this rate of messages to all clients together. That spares the gateway's processor,
    /// the Wi-Fi of a class and a phone that has to parse them.
    /// </summary>
    public const int MaxDeliveriesPerSecond = 1000;

    private const int MaxDeliveryBurst = 50;
    private const int MaxMessagesPerWrite = 100;

    private readonly Outbox _outbox = new(() => health.CountDropped("broker_messages"));
    private readonly ConcurrentDictionary<string, Publication> _snapshots = [];
    private ImmutableArray<ClientWriter> _clients = [];

    // The timestamp at which the deliveries so far would end at the maximum rate.
    private long _busyUntil;

    /// <summary>The latest state of each topic, as a new subscription receives it.</summary>
    public IEnumerable<Publication> Snapshots => _snapshots.Select(entry => entry.Value);

    private FlushScheduler Scheduler => field ??= new(_outbox, time);

    private long TicksPerDelivery => time.TimestampFrequency / MaxDeliveriesPerSecond;

    public void AddClient(ClientWriter client) =>
        ImmutableInterlocked.Update(ref _clients, clients => clients.Add(client));

    public void RemoveClient(ClientWriter client) =>
        ImmutableInterlocked.Update(ref _clients, clients => clients.Remove(client));

    /// <summary>Never waits for a client.</summary>
    public void Publish(Publication message)
    {
        _outbox.Add(message);
        if (message.Samples is not null && _busyUntil - time.GetTimestamp() > MaxDeliveryBurst * TicksPerDelivery)
        {
            Scheduler.QueueDelayedFlush();
        }
        else if (_clients.Length > MaxInlineClientCount)
        {
            Scheduler.QueueFlush();
        }
        else
        {
            _outbox.Flush();
        }
    }

    /// <summary>Routes the published messages until <see cref="Complete"/>.</summary>
    public async Task RunAsync()
    {
        while (await _outbox.WaitForFlushAsync().ConfigureAwait(false))
        {
            while (RouteMessages() > 0)
            {
                foreach (var client in _clients)
                {
                    client.FlushMessages();
                }
            }
        }
    }

    public void Complete() => _outbox.Complete();

    /// <summary>Moves messages to their subscribers' queues, and returns their number.</summary>
    private int RouteMessages()
    {
        var (messageCount, deliveryCount) = (0, 0);
        for (; messageCount < MaxMessagesPerWrite && _outbox.DequeueMessage() is { } message; messageCount++)
        {
            // Before the delivery, so that a client that subscribes in between cannot be left with the old state.
            if (message.IsState)
            {
                _snapshots[message.Topic] = message with { IsSnapshot = true };
            }

            foreach (var client in _clients)
            {
                deliveryCount += client.TryEnqueueMessage(message) ? 1 : 0;
            }
        }

        // It is capped, so that batching ends soon after the load does.
        var now = time.GetTimestamp();
        var end = Math.Max(_busyUntil, now) + deliveryCount * TicksPerDelivery;
        _busyUntil = Math.Min(end, now + 2 * MaxDeliveryBurst * TicksPerDelivery);
        return messageCount;
    }
}

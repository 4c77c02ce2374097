using System.Collections.Concurrent;

namespace RigGateway.Rig.Live;

/// <summary>
/// Receives every message, on the live thread. It must never block: slow work goes behind a bounded queue.
/// </summary>
internal interface IRigListener
{
    void OnMessage(RigMessage message);
}

/// <summary>Is called on the live thread about thirty times a second. It must never block.</summary>
internal interface IRigTask
{
    /// <summary>After a longer pause of the process a demo or a replay skips ahead, and shows a gap.</summary>
    const double MaxCatchUpSeconds = 1;

    /// <param name="now">Seconds since the gateway started.</param>
    void OnTick(double now);
}

internal sealed class RigBus(bool simulated, Epoch? epoch = null)
{
    private readonly List<IRigListener> _listeners = [];
    private readonly ConcurrentDictionary<string, RigMessage> _retained = [];

    public bool Simulated => simulated;

    /// <summary>The latest message of each retained topic. Any thread may read it.</summary>
    public IEnumerable<RigMessage> Retained => _retained.Select(entry => entry.Value);

    /// <summary>The latest retained message of a kind. Any thread may call it.</summary>
    public T? GetLatest<T>()
        where T : RigMessage => Retained.OfType<T>().FirstOrDefault();

    /// <summary>The state of each channel that the rig has, in order. Any thread may call it.</summary>
    public IEnumerable<SensorMessage> GetSensors() =>
        (GetLatest<InfoMessage>()?.Channels ?? [])
            .Select(channel => _retained.GetValueOrDefault($"sensors/{channel.Name}"))
        .OfType<SensorMessage>();

    /// <summary>
    /// Inserts listeners before the existing ones, so that subscribers receive a message before any that it causes.
    /// Call it before the live thread starts.
    /// </summary>
    public void Subscribe(params IRigListener[] listeners) => _listeners.InsertRange(0, listeners);

    /// <summary>Call it on the live thread. A retained message equal to the one before is not sent again.</summary>
    public void Publish(RigMessage message)
    {
        if (simulated)
        {
            message = message with { Simulated = true };
        }

        if (message is TimestampedMessage dated)
        {
            message = dated with { EpochS = epoch?.Seconds };
        }

        if (message.Retained)
        {
            if (message == _retained.GetValueOrDefault(message.Topic))
            {
                return;
            }

            _retained[message.Topic] = message;
        }

        foreach (var listener in _listeners)
        {
            listener.OnMessage(message);
        }
    }
}

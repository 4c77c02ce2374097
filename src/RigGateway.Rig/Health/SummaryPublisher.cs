using RigGateway.Rig.Live;

namespace RigGateway.Rig.Health;

/// <summary>Publishes <c>summary</c> after each <c>health</c>.</summary>
internal sealed class SummaryPublisher(RigBus bus) : IRigListener, IRigTask
{
    private const int TraceHz = 25, TracePoints = 4 * TraceHz;

    private readonly (long Slot, double MmHg)[] _trace = [.. Enumerable.Repeat((long.MinValue, 0.0), 2 * TracePoints)];
    private BeatMessage? _beat;
    private HealthMessage? _unsummarised;

    public void OnMessage(RigMessage message)
    {
        _beat = message as BeatMessage ?? _beat;
        _unsummarised = message as HealthMessage ?? _unsummarised;
        for (var i = 0; message is SamplesMessage { Channel: Channel.Pressure } batch && i < batch.T.Length; i++)
        {
            var slot = (long)(Math.Max(0, batch.T[i]) * TraceHz);
            _trace[slot % _trace.Length] = (slot, batch.V[i]);
        }
    }

    public void OnTick(double now)
    {
        if (_unsummarised is not { } health)
        {
            return;
        }

        // The newest slots may still be waiting for their samples.
        var first = (long)(now * TraceHz) - 2 - TracePoints;
        double?[] trace =
        [
            .. Enumerable.Range(0, TracePoints).Select(i =>
                first + i >= 0 && _trace[(first + i) % _trace.Length] is var (slot, mmHg) && slot == first + i
                    ? mmHg.RoundToDecimals(0)
                    : (double?)null),
        ];
        _unsummarised = null;
        bus.Publish(
            new SummaryMessage(
                health.T, bus.GetLatest<InfoMessage>()!.Urls[0], bus.GetLatest<PacingMessage>()!,
                now - _beat?.T < 5 ? _beat : null,
                health.Warnings is [var mostSevere, ..] ? mostSevere : null, trace));
    }
}

using RigGateway.Rig.Live;

namespace RigGateway.Rig.Health;

/// <summary>Warns of a flow that is implausible for the pressure, as with a wrong field or unit.</summary>
internal sealed class FlowPlausibilityMonitor(HealthRegistry health) : IRigListener
{
    private const string Code = "unlikely-flow";

    // An adult's is about 1 mmHg·s/mL and a newborn's 6. A wrong unit is out by a factor of 17 at least.
    private const double MinResistance = 0.08, MaxResistance = 15;

    private const int MinImplausibleBeats = 5;
    private const double ResetSeconds = 10;

    private int _implausibleCount;
    private double _lastBeatTime;

    public void OnMessage(RigMessage message)
    {
        if (message is BeatMessage beat && beat.Channels.GetValueOrDefault(Channel.Flow)?.Mean is { } flow)
        {
            var isPlausible = beat.MeanMmHg / flow is >= MinResistance and <= MaxResistance;
            (_implausibleCount, _lastBeatTime) = (isPlausible ? 0 : _implausibleCount + 1, beat.T);
            if (_implausibleCount >= MinImplausibleBeats)
            {
                health.SetWarning(Code, HealthMessages.UnlikelyFlow(flow, beat.MeanMmHg));
            }
        }

        _implausibleCount = message is HealthMessage now && now.T - _lastBeatTime > ResetSeconds ? 0
            : _implausibleCount;
        if (message is BeatMessage or HealthMessage && _implausibleCount < MinImplausibleBeats)
        {
            health.ClearWarning(Code);
        }
    }
}

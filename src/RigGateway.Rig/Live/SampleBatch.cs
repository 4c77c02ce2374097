namespace RigGateway.Rig.Live;

/// <summary>Collects one channel's samples into its next message.</summary>
internal sealed class SampleBatch(string channel, string unit, RigBus bus)
{
    private readonly List<double> _times = [];
    private readonly List<double> _values = [];

    // A unit that the user chose may be far larger than what its sensor resolves.
    private readonly int _decimals = unit is "mmHg" or "mL/s" or "mL" ? 3 : 6;
    private long _sequence;

    /// <summary>A time as it is published, to ten microseconds.</summary>
    public static double RoundTime(double seconds) => Math.Round(seconds, 5);

    public void Add(double time, double value)
    {
        if (double.IsFinite(value))
        {
            _times.Add(RoundTime(time));
            _values.Add(value.RoundToDecimals(_decimals));
        }
    }

    public void Publish()
    {
        if (_times.Count == 0)
        {
            return;
        }

        var message =
            new SamplesMessage(channel, _sequence++, unit, [.. _times], [.. _values], Channel.IsDerived(channel));
        _times.Clear();
        _values.Clear();
        bus.Publish(message);
    }
}

namespace RigGateway.Device.Pressure;

/// <summary>Detects whether the last 1.5 s of readings are steady enough to calibrate against.</summary>
/// <param name="minMmHg">The board's minimum reading, which is not a valid sample.</param>
internal sealed class SteadyPressureDetector(double minMmHg)
{
    private const double WindowSeconds = 1.5;

    // Allows for the board's noise and rounding, but for neither a pulse nor a chamber that is still draining.
    private const double MaxDeviationMmHg = 1.6, MaxDriftMmHg = 0.6;

    private readonly Queue<Sample> _recent = [];

    public void Add(Sample reading)
    {
        _recent.Enqueue(reading);
        while (_recent.Peek().Time < reading.Time - WindowSeconds)
        {
            _recent.Dequeue();
        }
    }

    /// <summary>The mean reading, or null if the readings are unsteady, too few or stale.</summary>
    public double? GetSteadyLevel(double now)
    {
        var values = _recent.Select(sample => sample.Value).ToArray();
        if (values.Length < 8 || now - _recent.Last().Time > 0.5 || _recent.Last().Time - _recent.Peek().Time < 1)
        {
            return null;
        }

        var mean = values.Average();
        var deviation = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        var drift = values[(values.Length / 2)..].Average() - values[..(values.Length / 2)].Average();
        return deviation <= MaxDeviationMmHg && Math.Abs(drift) <= MaxDriftMmHg && mean > minMmHg ? mean : null;
    }
}

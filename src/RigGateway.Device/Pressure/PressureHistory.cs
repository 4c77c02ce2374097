namespace RigGateway.Device.Pressure;

/// <summary>The recent raw samples of one pressure channel, and the resolution that they show.</summary>
internal sealed class PressureHistory
{
    /// <summary>Readings this close count as equal, so that a converter's own noise hides no constant input.</summary>
    public const double EqualityToleranceMmHg = 0.1;

    public const double DurationSeconds = 4;

    // A board that prints integer kPa has steps of 7.5 mmHg.
    private const double MaxResolutionMmHg = 8;

    private readonly List<Sample> _samples = [];
    private int _startIndex;
    private double _minStepMmHg = double.PositiveInfinity;

    /// <summary>The samples of the last <see cref="DurationSeconds"/>, oldest first, until the next add.</summary>
    public ReadOnlySpan<Sample> Samples =>
        System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_samples)[_startIndex..];

    /// <summary>The smallest step between two readings so far; 1 mmHg until there has been one.</summary>
    public double ResolutionMmHg => double.IsFinite(_minStepMmHg)
        ? Math.Clamp(_minStepMmHg, 2 * EqualityToleranceMmHg, MaxResolutionMmHg)
        : 1;

    public static bool AreEqual(double firstMmHg, double secondMmHg) =>
        Math.Abs(firstMmHg - secondMmHg) <= EqualityToleranceMmHg;

    public void Add(Sample sample)
    {
        if (_samples.Count > 0 && sample.Value != _samples[^1].Value)
        {
            _minStepMmHg = Math.Min(_minStepMmHg, Math.Abs(sample.Value - _samples[^1].Value));
        }

        _samples.Add(sample);
        while (_samples[_startIndex].Time < sample.Time - DurationSeconds)
        {
            _startIndex++;
        }

        // Expired samples are removed in bulk, which keeps the cost of an add constant.
        if (2 * _startIndex > _samples.Count)
        {
            _samples.RemoveRange(0, _startIndex);
            _startIndex = 0;
        }
    }
}

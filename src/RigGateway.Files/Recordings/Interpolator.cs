namespace RigGateway.Files.Recordings;

internal sealed class Interpolator(IEnumerable<Sample> samples) : IDisposable
{
    // Two channels' times for one moment may have been rounded differently.
    private const double Rounding = 1e-5;

    private readonly IEnumerator<(Sample Sample, double Step, long MissingCount)> _samples =
        GapDetector.CountMissing(samples).GetEnumerator();

    private Sample _before = new(double.NegativeInfinity, double.NaN);
    private Sample _after = new(double.NegativeInfinity, double.NaN);
    private bool _gap;

    /// <summary>The linearly interpolated value, or NaN in a gap and beyond the ends.</summary>
    public double GetValueAt(double time)
    {
        while (_after.Time <= time + Rounding)
        {
            _before = _after;
            (_after, _gap) = _samples.MoveNext()
                ? (_samples.Current.Sample, _samples.Current.MissingCount > 0)
                : (new Sample(double.PositiveInfinity, double.NaN), true);
        }

        return time - _before.Time <= Rounding ? _before.Value
            : _gap ? double.NaN
            : double.Lerp(_before.Value, _after.Value, (time - _before.Time) / (_after.Time - _before.Time));
    }

    public void Dispose() => _samples.Dispose();
}

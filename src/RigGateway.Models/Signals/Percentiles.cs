namespace RigGateway.Models.Signals;

/// <summary>The spread of a long series, from a few thousand of its values.</summary>
internal sealed class Percentiles
{
    private const int MaxSampleCount = 5000;
    private readonly List<double> _sorted = [];

    /// <param name="count">The length of the series.</param>
    /// <param name="getValue">Its value at an index. NaN is skipped.</param>
    public Percentiles(int count, Func<int, double> getValue)
    {
        for (var index = 0; index < Math.Min(count, MaxSampleCount); index++)
        {
            // Steps of the golden ratio never alias with a beat, as even steps could.
            if (getValue(count <= MaxSampleCount ? index : (int)(index * 0.6180339887498949 % 1 * count)) is var sample
                and not double.NaN)
            {
                _sorted.Add(sample);
            }
        }

        _sorted.Sort();
    }

    public IReadOnlyList<double> Values => _sorted;

    /// <summary>The value below which a percentage of the series lies, or NaN if it has none.</summary>
    public double this[int percent] => _sorted.Count == 0 ? double.NaN : _sorted[(_sorted.Count - 1) * percent / 100];
}

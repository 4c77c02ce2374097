using MathNet.Numerics;
using RigGateway.Models.Beats;

namespace RigGateway.Models.Cuff;

/// <summary>The size of the pulses against the cuff's pressure, smoothed.</summary>
internal sealed class Envelope
{
    private const double StepMmHg = 0.5;

    // A median of 7 beats and a mean of 5, at 2.5 mmHg a beat. Counted in mmHg, they suit any pulse and any valve.
    private const int MedianRadius = 17;
    private const int MeanRadius = 12;
    private const int SlopeRadius = 5;
    private const double TailFraction = 0.3;

    // Slopes within this fraction of each other cannot be distinguished.
    private const double SlopeTolerance = 0.02;

    private readonly double _lowestMmHg;
    private readonly double[] _heights;
    private readonly int _peak;

    // The troughs on either side of the peak. What lies beyond them is no part of the artery's hump.
    private readonly int _low;
    private readonly int _high;

    /// <summary>Smooths pulses that lie at two or more pressures.</summary>
    public Envelope(IEnumerable<(double CuffMmHg, double HeightMmHg)> pulses)
    {
        var levels = GroupByPressure(pulses);
        var line = Interpolate.Linear(levels.Select(level => level.CuffMmHg), levels.Select(level => level.HeightMmHg));
        _lowestMmHg = levels[0].CuffMmHg;
        _heights = Generate.LinearRangeMap(_lowestMmHg, StepMmHg, levels[^1].CuffMmHg, line.Interpolate)
            .GetMovingMedian(MedianRadius).GetMovingMean(MeanRadius);
        _peak = _heights.FindMaxIndex(0, _heights.Length - 1);
        (_low, _high) = (FindTrough(-1), FindTrough(+1));
    }

    public double MaximumMmHg => _heights[_peak];

    public double CuffAtMaximumMmHg => GetCuffPressure(_peak);

    /// <summary>Whether it falls by less than a fifth on both sides of its maximum.</summary>
    public bool IsFlat => Math.Min(_heights[_low], _heights[_high]) > 0.8 * MaximumMmHg;

    /// <summary>Whether it falls further towards low cuff pressures than towards high ones.</summary>
    public bool IsLowerAtLowPressure => _heights[_low] < _heights[_high];

    public IEnumerable<(double CuffMmHg, double HeightMmHg)> Points =>
        _heights.Select((height, i) => (GetCuffPressure(i), height));

    public double GetHeightAt(double cuffMmHg) =>
        _heights[Math.Clamp((int)Math.Round((cuffMmHg - _lowestMmHg) / StepMmHg), 0, _heights.Length - 1)];

    /// <summary>
    /// The cuff's pressure where a deflation first passes a fraction of the maximum, or NaN if it began above.
    /// </summary>
    public double FindSystolic(double ratio) => FindCrossing(_high, -1, ratio * MaximumMmHg);

    /// <summary>
    /// The cuff's pressure where a deflation last exceeds a fraction of the maximum, or NaN if it ended above.
    /// </summary>
    public double FindDiastolic(double ratio) => FindCrossing(_low, +1, ratio * MaximumMmHg);

    /// <summary>
    /// Reads at the steepest rise and the steepest fall. The tails, where only noise is steep, are excluded.
    /// </summary>
    public BloodPressure ReadAtSteepestSlopes()
    {
        double[] slope =
            [.. _heights.GetSlopes(SlopeRadius).Select((s, i) => _heights[i] > TailFraction * MaximumMmHg ? s : 0)];
        var (rise, fall) = (slope[slope.FindMinIndex(_peak, _high)], slope[slope.FindMaxIndex(_low, _peak)]);

        // A flank can be straight for 10 mmHg. Its outer end is where the artery's exponential tail begins.
        return new BloodPressure(
            GetCuffPressure(
                Array.FindLastIndex(slope, _high, s => Math.Abs(s - rise) <= SlopeTolerance * Math.Abs(rise))),
            GetCuffPressure(Array.FindIndex(slope, _low, s => Math.Abs(s - fall) <= SlopeTolerance * Math.Abs(fall))),
            GetCuffPressure(_peak));
    }

    /// <summary>Averages the pulses that share a pressure, as on one step of a stepwise deflation.</summary>
    private static List<(double CuffMmHg, double HeightMmHg)> GroupByPressure(
        IEnumerable<(double CuffMmHg, double HeightMmHg)> pulses)
    {
        const double SameMmHg = 1.5;
        var levels = new List<List<(double CuffMmHg, double HeightMmHg)>>();
        foreach (var pulse in pulses.Order())
        {
            if (levels.Count == 0 || pulse.CuffMmHg - levels[^1][0].CuffMmHg > SameMmHg)
            {
                levels.Add([]);
            }

            levels[^1].Add(pulse);
        }

        return levels.ConvertAll(level => (level.Average(p => p.CuffMmHg), level.Average(p => p.HeightMmHg)));
    }

    /// <summary>The lowest point on one side of the peak, before any second hump beyond the tail.</summary>
    private int FindTrough(int direction)
    {
        var lowest = _peak;
        for (var i = _peak; i >= 0 && i < _heights.Length; i += direction)
        {
            lowest = _heights[i] < _heights[lowest] ? i : lowest;
            if (_heights[lowest] < TailFraction * MaximumMmHg && _heights[i] > TailFraction * MaximumMmHg)
            {
                break;
            }
        }

        return lowest;
    }

    private double FindCrossing(int index, int direction, double level)
    {
        if (!(_heights[index] < level && level < MaximumMmHg))
        {
            return double.NaN;
        }

        while (_heights[index + direction] < level)
        {
            index += direction;
        }

        return GetCuffPressure(
            index + direction * (level - _heights[index]) / (_heights[index + direction] - _heights[index]));
    }

    private double GetCuffPressure(double index) => _lowestMmHg + index * StepMmHg;
}

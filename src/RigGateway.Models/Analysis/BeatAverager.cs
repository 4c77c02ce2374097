using RigGateway.Models.Beats;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Analysis;

/// <summary>Averages any signal over the beats of the usual length, each stretched to their mean period.</summary>
internal sealed class BeatAverager
{
    private const double PeriodTolerance = 0.15;
    private const double MaxUpstrokeSeconds = 0.15;
    private const int MinPointCount = 16;
    private const int MaxPointCount = 1000;

    private readonly (double From, double Length)[] _windows;
    private readonly int _pointCount;
    private readonly double _shift;

    /// <param name="usable">At least one beat.</param>
    public BeatAverager(Signal pressure, IReadOnlyList<Beat> usable)
    {
        var median = usable.Select(beat => beat.Period).Order().ElementAt(usable.Count / 2);
        Beats = [.. usable.Where(beat => Math.Abs(beat.Period / median - 1) <= PeriodTolerance)];

        // Windows begin at a sample, which blurs less than interpolating every point would.
        _windows =
            [.. Beats.Select(beat => (RoundToSample(beat.Onset), RoundToSample(beat.End) - RoundToSample(beat.Onset)))];
        Period = Beats.Average(beat => beat.Period);
        _pointCount = Math.Clamp((int)Math.Round(Period * pressure.RateHz), MinPointCount, MaxPointCount);
        _shift = AverageSignal(pressure) is { } first ? FindFoot(first) * Period / _pointCount : 0;

        double RoundToSample(double time) => pressure.GetTime(pressure.GetIndex(time));
    }

    public IReadOnlyList<Beat> Beats { get; }

    public double Period { get; }

    /// <summary>The mean over the beats in which the signal has no gap; null if it has one in each.</summary>
    public double[]? AverageSignal(Signal signal)
    {
        var (sums, beat, count) = (new double[_pointCount], new double[_pointCount], 0);
        foreach (var (from, length) in _windows)
        {
            if (TrySampleBeat(signal, from + _shift, length, beat))
            {
                count++;
                for (var i = 0; i < _pointCount; i++)
                {
                    sums[i] += beat[i];
                }
            }
        }

        return count > 0 ? [.. sums.Select(sum => sum / count)] : null;
    }

    /// <summary>A point beyond either end of the signal is taken from one period away.</summary>
    private static bool TrySampleBeat(Signal signal, double from, double length, double[] beat)
    {
        var last = signal.GetTime(signal.Count - 1);
        var half = 0.5 / signal.RateHz;
        for (var i = 0; i < beat.Length; i++)
        {
            var time = from + i * length / beat.Length;
            time += time < signal.Start - half ? length : time > last + half ? -length : 0;
            beat[i] = time < signal.Start - half || time > last + half
                ? double.NaN
                : signal.GetValueAt(Math.Min(last, Math.Max(signal.Start, time)));
            if (double.IsNaN(beat[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The lowest point shortly before the steepest rise, counted from the nearer end of the beat.</summary>
    private int FindFoot(double[] pressure)
    {
        var (step, radius) =
            (Math.Max(1, _pointCount / 25), Math.Min(
                _pointCount / 2, (int)(MaxUpstrokeSeconds / Period * _pointCount)));
        var steepest = Enumerable.Range(0, _pointCount).MaxBy(i => GetPressure(i + step) - GetPressure(i - step));
        var foot = Enumerable.Range(0, radius + step + 1).Select(back => steepest - back).MinBy(GetPressure);
        return foot > _pointCount / 2 ? foot - _pointCount : foot;

        double GetPressure(int i) => pressure[(i + _pointCount) % _pointCount];
    }
}

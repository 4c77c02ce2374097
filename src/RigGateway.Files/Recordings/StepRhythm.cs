using MathNet.Numerics.Statistics;

namespace RigGateway.Files.Recordings;

internal enum StepFlag
{
    /// <summary>The pulse was not at the valve's rate, as on manual timing.</summary>
    WrongRate,

    /// <summary>The valve missed a beat, or one of its beats gave no pulse.</summary>
    SkippedBeats,

    /// <summary>A stop, a fault or the end of the recording ended the step early.</summary>
    CutShort,
}

/// <summary>Compares the pulses of one step with the beats that the valve gave. Times are seconds.</summary>
/// <param name="systoleTimes">The start of each of the valve's systoles in the step, in order.</param>
internal sealed class StepRhythm(List<double> systoleTimes, List<(double Onset, double Period)> pulses)
{
    private const double RateTolerance = 0.01, OnsetErrorSeconds = 0.02, OutlierTolerance = 0.2;

    private readonly List<double> _intervals = [.. systoleTimes.Zip(systoleTimes.Skip(1), (from, to) => to - from)];

    public double? MeasuredBpm => pulses is [] ? null : 60 / pulses.Average(pulse => pulse.Period);

    /// <summary>The largest deviation of the valve's interval from its mean, as a fraction of that mean.</summary>
    public double Irregularity => _intervals is [] ? 0
        : Math.Max(_intervals.Max() / _intervals.Average() - 1, 1 - _intervals.Min() / _intervals.Average());

    /// <param name="maxPeriod">The longest period that was commanded; 0 if none is known.</param>
    public IEnumerable<StepFlag> GetFlags(double maxPeriod)
    {
        var isRateWrong = IsRateWrong();
        if (isRateWrong)
        {
            yield return StepFlag.WrongRate;
        }

        var valveSkipped = maxPeriod > 0 && _intervals.Any(interval => interval > 1.5 * maxPeriod);

        // A pulse is found only when the next one begins, so the last systoles may have none yet. The first pulse
        // from a rest is not found either.
        var unanswered = Enumerable.Range(1, Math.Max(0, systoleTimes.Count - 3))
            .Except(pulses.Select(pulse => FindSystoleIndex(pulse.Onset)));
        if (valveSkipped || (!isRateWrong && unanswered.Any()))
        {
            yield return StepFlag.SkippedBeats;
        }
    }

    private int FindSystoleIndex(double onset) =>
        systoleTimes.BinarySearch(onset + 2 * OnsetErrorSeconds) is var index && index < 0 ? ~index - 1 : index;

    /// <summary>Each pulse is compared with its own valve interval, so an irregular rhythm is no error.</summary>
    private bool IsRateWrong()
    {
        var pairs = (
            from pulse in pulses
            let index = FindSystoleIndex(pulse.Onset)
            where index >= 0 && index < _intervals.Count
            select (pulse.Period, Interval: _intervals[index])).ToList();

        // A period that spans a missing pulse says nothing about the rate.
        var medianRatio = pairs.Select(pair => pair.Period / pair.Interval).Median();
        pairs.RemoveAll(pair => Math.Abs(pair.Period / pair.Interval / medianRatio - 1) > OutlierTolerance);
        var (pulseSeconds, valveSeconds) = (pairs.Sum(pair => pair.Period), pairs.Sum(pair => pair.Interval));
        return Math.Abs(pulseSeconds - valveSeconds) > RateTolerance * valveSeconds + 2 * OnsetErrorSeconds;
    }
}

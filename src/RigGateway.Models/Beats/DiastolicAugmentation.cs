using RigGateway.Models.Signals;

namespace RigGateway.Models.Beats;

/// <summary>
/// A balloon pump inflates at the dicrotic notch, and the detector takes that pulse for a beat. Unlike a premature
/// beat, which drains passively, it falls about as steeply as it rose.
/// </summary>
internal static class DiastolicAugmentation
{
    // The second pulse starts this far up the first, as a fraction of the pulse pressure, and ends that much lower.
    private const double MinFootFraction = 0.25;

    // It starts this soon after the systolic peak.
    private const double MaxDelaySeconds = 0.25;
    private const double MaxDelayFraction = 0.3;

    // A Windkessel's own beat falls at about a third of the rate at which it rises.
    private const double MinFallToRiseRatio = 0.5;
    private const double SlopeWindowFraction = 0.05;

    // A pulse that was not detected peaks this late in the beat, after a notch this deep.
    private const double MinHiddenPeakFraction = 0.35;
    private const double MinNotchDepthFraction = 0.06;

    // At an assist ratio of 1:4, three augmented beats span eleven detected pulses.
    private const int MinOccurrenceCount = 3;
    private const int OccurrenceRadius = 10;

    /// <summary>The same beats, with each recurring diastolic pulse joined to the beat that it belongs to.</summary>
    public static List<Beat> MergePulses(List<Beat> beats, Signal pressure)
    {
        bool[] isCandidate = [.. beats.Select((beat, i) => i > 0 && IsDiastolicPulse(beats[i - 1], beat, pressure))];
        var merged = new List<Beat>(beats.Count);
        for (var i = 0; i < beats.Count; i++)
        {
            var isRecurring = IsRecurring(isCandidate, i);
            var isLastOfRun = i + 1 == beats.Count || !AreAdjacent(beats[i], beats[i + 1]);
            if (isRecurring && isCandidate[i] && !merged[^1].IsAugmented)
            {
                merged[^1] = JoinBeats(merged[^1], beats[i]);
            }
            else if (!(isRecurring && isLastOfRun && IsEndingAtNotch(beats[i], pressure)))
            {
                merged.Add(beats[i]);
            }
        }

        var corrected = merged.ConvertAll(beat => beat.IsAugmented ? beat : FindHiddenPulse(beat, pressure) ?? beat);
        bool[] isAugmented = [.. corrected.Select(beat => beat.IsAugmented)];
        return [.. corrected.Select((beat, i) => IsRecurring(isAugmented, i) ? beat : merged[i])];
    }

    private static bool IsRecurring(bool[] occurs, int index) =>
        occurs.AsSpan(Math.Max(0, index - OccurrenceRadius)..Math.Min(occurs.Length, index + OccurrenceRadius + 1))
            .Count(true) >= MinOccurrenceCount;

    /// <summary>
    /// The detector skips a second pulse that rises too little or too soon, and then takes its peak for the
    /// systolic pressure. This returns the corrected beat, or null if the peak is the first pulse's.
    /// </summary>
    private static Beat? FindHiddenPulse(Beat beat, Signal pressure)
    {
        if (beat.PeakTime - beat.Onset < MinHiddenPeakFraction * beat.Period)
        {
            return null;
        }

        var (step, depth) = (SlopeWindowFraction * beat.Period / 2, MinNotchDepthFraction * beat.PulseMmHg);
        var (peak, notch) = ((Time: beat.Onset, MmHg: beat.DiastolicMmHg), (Time: double.NaN, MmHg: double.NaN));
        var systolic = peak;
        for (var time = beat.Onset; time < beat.PeakTime; time += step)
        {
            var mmHg = pressure.GetMeanBetween(time - step, time + step) ?? double.NaN;
            peak = mmHg > peak.MmHg ? (time, mmHg) : peak;
            if (peak.MmHg - mmHg > depth)
            {
                (systolic, notch, depth) = (peak, (time, mmHg), peak.MmHg - mmHg);
            }
        }

        // A pump's stroke may have two humps as well, but the pressure then drains more slowly than it rose.
        var hasPulse = notch.MmHg - beat.DiastolicMmHg >= MinFootFraction * beat.PulseMmHg
            && HasSteepFall(pressure.Slice(beat.Onset, beat.End), beat.Period);
        return !hasPulse ? null
            : new Beat(beat.Onset, beat.Period, GetMax(systolic.Time), beat.DiastolicMmHg, beat.MeanMmHg)
            {
                PeakTime = systolic.Time,
                MaxSlopeMmHgPerS = beat.MaxSlopeMmHgPerS,
                Usable = beat.Usable,
                IsAugmented = true,
            };

        double GetMax(double time) =>
            pressure.Slice(time - step, time + step).Values.ToArray().Append(systolic.MmHg).Max();
    }

    private static bool AreAdjacent(Beat first, Beat second) => Math.Abs(second.Onset - first.End) < 1e-6;

    private static bool IsEndingAtNotch(Beat beat, Signal pressure) =>
        pressure.GetValueAt(beat.End) - beat.DiastolicMmHg >= MinFootFraction * beat.PulseMmHg;

    private static bool IsDiastolicPulse(Beat systole, Beat pulse, Signal pressure)
    {
        var period = systole.Period + pulse.Period;
        return AreAdjacent(systole, pulse) && IsEndingAtNotch(systole, pressure)
            && pulse.Onset - systole.PeakTime <= Math.Min(MaxDelaySeconds, MaxDelayFraction * period)
            && pressure.GetValueAt(pulse.Onset) - pressure.GetValueAt(pulse.End) >= MinFootFraction * systole.PulseMmHg
            && HasSteepFall(pressure.Slice(pulse.Onset, pulse.End), period);
    }

    private static bool HasSteepFall(Signal pressure, double period)
    {
        var values = pressure.Values;
        var (lag, rise, fall) = (Math.Max(1, (int)(SlopeWindowFraction * period * pressure.RateHz)), 0.0, 0.0);
        for (var i = lag; i < values.Length; i++)
        {
            var change = values[i] - values[i - lag];
            (rise, fall) = (Math.Max(rise, change), Math.Max(fall, -change));
        }

        return fall >= MinFallToRiseRatio * rise;
    }

    /// <summary>The systolic pressure stays the ventricle's, even where the second pulse is higher.</summary>
    private static Beat JoinBeats(Beat systole, Beat pulse)
    {
        var period = systole.Period + pulse.Period;
        var mean = (systole.MeanMmHg * systole.Period + pulse.MeanMmHg * pulse.Period) / period;
        return new Beat(systole.Onset, period, systole.SystolicMmHg, systole.DiastolicMmHg, mean)
        {
            PeakTime = systole.PeakTime,
            MaxSlopeMmHgPerS = systole.MaxSlopeMmHgPerS,
            Usable = systole.Usable && pulse.Usable,
            IsAugmented = true,
        };
    }
}

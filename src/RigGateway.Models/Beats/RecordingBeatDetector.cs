using RigGateway.Models.Signals;

namespace RigGateway.Models.Beats;

/// <summary>
/// The beats of a whole recording, from 20 to 700 bpm. The detector is tuned for human rates, so a faster or slower
/// segment is time-scaled for it. A segment beyond those limits has no beats.
/// </summary>
internal static class RecordingBeatDetector
{
    // The limits, with a margin for the error of the estimate.
    private const double MinBpm = 19.7;
    private const double MaxBpm = 710;

    // A segment is slowed down once it is confirmed above the first rate, and while it stays near that rate.
    private const double FastBpm = 225;
    private const double NearlyFastBpm = 190;
    private const double SlowBpm = 45;

    private const double FastWindowSeconds = 2;
    private const double SlowWindowSeconds = 24;

    private enum RateClass
    {
        Human,
        Fast,
        TooFast,
    }

    public static List<Beat> DetectBeats(Signal pressure)
    {
        var windows = SplitIntoWindows(pressure, FastWindowSeconds);
        var rates = windows.ConvertAll(window => Periodicity.Measure(window, bpm => bpm > FastBpm));
        var (rateClasses, beats) = (ClassifyRates(rates), new List<Beat>());
        for (int first = 0, end = 0; first < windows.Count; first = end)
        {
            while (end < windows.Count && rateClasses[end] == rateClasses[first])
            {
                end++;
            }

            var segment = pressure.Slice(windows[first].Start, windows[end - 1].Start + windows[end - 1].Duration);
            double[] bpm = [.. rates[first..end].Select(rate => rate.Bpm).Order()];
            beats.AddRange(rateClasses[first] switch
            {
                RateClass.Human => DetectAtNormalOrSlowRate(segment),
                RateClass.Fast =>
                    DetectScaled(segment, Math.Max(bpm[bpm.Length / 2] / 120, Math.Min(bpm[^1], MaxBpm) / 200)),
                _ => [],
            });
        }

        return beats is []
            ? DetectSingleBeat(pressure)
            : CalibrationStepDetector.MarkUnusableBeats(DiastolicAugmentation.MergePulses(beats, pressure), pressure);
    }

    /// <summary>Equal parts of approximately the requested length.</summary>
    private static List<Signal> SplitIntoWindows(Signal pressure, double seconds)
    {
        var count = (int)Math.Clamp(pressure.Duration / seconds, 1, Math.Max(1, pressure.Count / 8));
        double GetBoundary(int index) => pressure.Start + pressure.Duration * index / count;
        return [.. Enumerable.Range(0, count).Select(
            index => pressure.Slice(GetBoundary(index), GetBoundary(index + 1)))];
    }

    /// <summary>One window is not sufficient, since a catheter rings for about as long after a flush.</summary>
    private static RateClass[] ClassifyRates(List<Periodicity> rates)
    {
        var rateClasses = new RateClass[rates.Count];
        for (var first = 0; first < rates.Count; first++)
        {
            var end = first + rates.Skip(first).TakeWhile(rate => rate.Bpm >= NearlyFastBpm).Count();
            var confirmedCount = rates[first..end].Count(rate => rate.IsConfirmed);
            if (confirmedCount >= Math.Min(2, rates.Count))
            {
                for (var i = first; i < end; i++)
                {
                    rateClasses[i] = rates[i].Bpm > MaxBpm ? RateClass.TooFast : RateClass.Fast;
                }
            }

            first = end;
        }

        return rateClasses;
    }

    /// <summary>
    /// A slow pulse outlasts the detector's longest beat, or its dicrotic wave comes late enough to count as one. But
    /// an oscillation that spans many beats is respiration.
    /// </summary>
    private static List<Beat> DetectAtNormalOrSlowRate(Signal segment)
    {
        const double MaxBeatsPerCycle = 2.6;
        var beats = DetectScaled(segment, 1);
        if (beats.Count > MaxBeatsPerCycle * SlowBpm * segment.Duration / 60)
        {
            return beats;
        }

        var windows = SplitIntoWindows(segment, SlowWindowSeconds);
        double[] slow = [.. windows.Select(window => Periodicity.Measure(window, bpm => bpm < SlowBpm))
            .Where(rate => rate.IsConfirmed).Select(rate => rate.Bpm).Order()];
        if (2 * slow.Length <= windows.Count)
        {
            return beats;
        }

        var bpm = slow[slow.Length / 2];
        var beatsPerCycle = beats.Count / (bpm * segment.Duration / 60);
        return beatsPerCycle > MaxBeatsPerCycle || (bpm > 29.5 && beatsPerCycle < 1.2) ? beats
            : bpm < MinBpm ? []
            : DetectScaled(segment, bpm / 60);
    }

    /// <summary>The beats that the detector finds when the time axis is scaled by a factor.</summary>
    private static List<Beat> DetectScaled(Signal pressure, double timeScale, int repeats = 1)
    {
        var (detector, beats) = (new BeatDetector(), new List<Beat>());
        var values = pressure.Values;
        for (var i = 0; i < repeats * values.Length; i++)
        {
            if (detector.AddSample(timeScale * pressure.GetTime(i), values[i % values.Length]) is { } beat)
            {
                beats.Add(beat with
                {
                    Onset = beat.Onset / timeScale,
                    Period = beat.Period / timeScale,
                    PeakTime = beat.PeakTime / timeScale,
                    NotchTime = beat.NotchTime / timeScale,
                    MaxSlopeMmHgPerS = beat.MaxSlopeMmHgPerS * timeScale,
                });
            }
        }

        return beats;
    }

    private static List<Beat> DetectSingleBeat(Signal pressure)
    {
        var bpm = 60 / pressure.Duration;
        if (bpm is < MinBpm or > MaxBpm
            || DetectScaled(
                pressure, bpm > FastBpm ? bpm / 120 : bpm < 29.5 ? bpm / 60 : 1, repeats: 4) is not [.., var beat]
            || Math.Abs(beat.Period / pressure.Duration - 1) > 0.05
            || Math.Abs(pressure.Values[0] - pressure.Values[^1]) > 0.2 * beat.PulseMmHg
            || Periodicity.Measure(pressure, _ => true).IsConfirmed)
        {
            return [];
        }

        return
        [
            beat with
            {
                Onset = pressure.Start,
                Period = pressure.Duration,
                PeakTime = WrapTime(beat.PeakTime),
                NotchTime = beat.NotchTime is { } notch ? WrapTime(notch) : null,
            },
        ];

        double WrapTime(double time) => pressure.Start + (time - pressure.Start) % pressure.Duration;
    }
}

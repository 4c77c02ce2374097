namespace RigGateway.Device.Pressure;

/// <summary>
/// Detects a sensor that saturates: every beat rises steeply to one reading, repeats it exactly, and falls steeply
/// from it. A rounded peak lacks the corners, and a relief valve's plateau has noise.
/// </summary>
internal sealed class ClippingDetector
{
    private const double EvaluationIntervalSeconds = 0.25;

    // With one more beat at 30 bpm, in which the peak may only touch the level, this is under 5 s.
    private const double MinEvidenceSeconds = 2.5;

    // The slope beside a plateau is measured over at least this time and two samples.
    private const double SlopeSeconds = 0.04;

    // An exponential with a time constant of 0.09 s reaches its last step at under 35 steps a second.
    private const double MinEntryStepsPerSecond = 50, MinEntryMmHgPerSecond = 20;

    // Beside the top step of a parabola, the slope times that step's duration is at most 8 steps.
    private const double MinHiddenSteps = 10, MinHiddenMmHg = 10;

    // Noise repeats a reading by chance, and more often the coarser the resolution. Once a plateau has shown noise,
    // only a long repetition at its level counts.
    private const int MinFineRepeatCount = 6, MinCoarseRepeatCount = 16, MinNoisyRepeatCount = 100;
    private const double MaxFineResolutionMmHg = 0.5, NoiseMemorySeconds = 60;

    // Two samples on either side of a sharp peak can be equal, but only at one phase of the sampling. Plateaus of two
    // samples therefore count only if the samples before them differ from beat to beat.
    private const double MinEntrySpreadMmHg = 5;

    // A plateau with shallow corners is clipping too if the readings beside it have noise and its own have none.
    private const double MinNoiselessLevelMmHg = 80, MinNoiselessSeconds = 1.2;
    private const int MinNoiselessRunLength = 12, MinNoiselessCount = 80, MinNoiseDipCount = 2;

    private readonly PressureHistory _history = new();
    private double _nextEvaluationTime = double.NegativeInfinity;
    private Sample _lastNoisyPlateau = new(double.NegativeInfinity, 0);

    /// <summary>The raw reading at which the sensor saturates; null while it does not.</summary>
    public double? ClipLevelMmHg { get; private set; }

    private double NoiseBandMmHg => Math.Max(3 * _history.ResolutionMmHg, 1.5);

    public void Add(double time, double rawMmHg)
    {
        _history.Add(new Sample(time, rawMmHg));
        if (time >= _nextEvaluationTime)
        {
            _nextEvaluationTime = time + EvaluationIntervalSeconds;
            ClipLevelMmHg = FindClipLevel(_history.Samples);
        }
    }

    /// <summary>The slope in mmHg/s towards the sample at <paramref name="index"/>; NaN without enough data.</summary>
    /// <param name="direction">-1 for the samples before it, or 1 for those after it.</param>
    private static double GetSlope(
        ReadOnlySpan<Sample> samples, int index, int direction, double minSeconds = SlopeSeconds)
    {
        for (var i = index + 2 * direction; i >= 0 && i < samples.Length; i += direction)
        {
            var seconds = Math.Abs(samples[index].Time - samples[i].Time);
            if (seconds >= minSeconds)
            {
                return (samples[index].Value - samples[i].Value) / seconds;
            }
        }

        return double.NaN;
    }

    private static bool HasDip(ReadOnlySpan<Sample> samples)
    {
        var hasFallen = false;
        for (var i = 1; i < samples.Length; i++)
        {
            var step = samples[i].Value - samples[i - 1].Value;
            if (hasFallen && step > PressureHistory.EqualityToleranceMmHg)
            {
                return true;
            }

            hasFallen |= step < -PressureHistory.EqualityToleranceMmHg;
        }

        return false;
    }

    /// <summary>The next consecutive samples at or above <paramref name="minMmHg"/>; empty if there are none.</summary>
    private static (int Start, int End) FindRun(ReadOnlySpan<Sample> samples, int start, int limit, double minMmHg)
    {
        while (start < limit && samples[start].Value < minMmHg)
        {
            start++;
        }

        var end = start;
        while (end < limit && samples[end].Value >= minMmHg)
        {
            end++;
        }

        return (start, end);
    }

    private double? FindClipLevel(ReadOnlySpan<Sample> samples)
    {
        var (now, maxMmHg) = (samples[^1].Time, double.NegativeInfinity);
        foreach (var sample in samples)
        {
            maxMmHg = Math.Max(maxMmHg, sample.Value);
        }

        if (IsNoiseAbsentAtMax(samples, maxMmHg))
        {
            return maxMmHg;
        }

        var (plateauCount, repeatCount, firstPlateauTime, isNoisy) = (0, 0, now, false);
        var (minEntryMmHg, maxEntryMmHg) = (double.PositiveInfinity, double.NegativeInfinity);
        var bandMmHg = maxMmHg - NoiseBandMmHg;
        for (var peak = FindRun(samples, 0, samples.Length, bandMmHg);
            peak.Start < peak.End;
            peak = FindRun(samples, peak.End, samples.Length, bandMmHg))
        {
            if (FindPlateau(samples, peak, maxMmHg) is var (start, end))
            {
                plateauCount++;
                repeatCount += end - start - 1;
                firstPlateauTime = Math.Min(firstPlateauTime, samples[start].Time);
                minEntryMmHg = Math.Min(minEntryMmHg, samples[start - 1].Value);
                maxEntryMmHg = Math.Max(maxEntryMmHg, samples[start - 1].Value);
            }
            else if (IsComplete(samples, peak))
            {
                isNoisy |= HasDip(samples[peak.Start..peak.End]);
            }
        }

        if (isNoisy)
        {
            _lastNoisyPlateau = new Sample(now, maxMmHg);
            return null;
        }

        // A detection stays valid while the plateaus go on, although the first of them leaves the history.
        if (ClipLevelMmHg is not null && plateauCount > 0)
        {
            return maxMmHg;
        }

        // One plateau may be a static pressure, as in a calibration.
        if (plateauCount < 2 || repeatCount < GetMinRepeatCount(now, maxMmHg))
        {
            return null;
        }

        if (repeatCount == plateauCount && maxEntryMmHg - minEntryMmHg < MinEntrySpreadMmHg)
        {
            return null;
        }

        return now - firstPlateauTime >= MinEvidenceSeconds ? maxMmHg : null;
    }

    private bool IsNoiseAbsentAtMax(ReadOnlySpan<Sample> samples, double maxMmHg)
    {
        var (count, seconds, dipCount) = (0, 0.0, 0);
        var minMmHg = maxMmHg - PressureHistory.EqualityToleranceMmHg;
        for (var run = FindRun(samples, 0, samples.Length, minMmHg);
            run.Start < run.End;
            run = FindRun(samples, run.End, samples.Length, minMmHg))
        {
            if (run.End - run.Start >= MinNoiselessRunLength)
            {
                count += run.End - run.Start;
                seconds += samples[run.End - 1].Time - samples[run.Start].Time;
            }
        }

        if (maxMmHg < MinNoiselessLevelMmHg || count < MinNoiselessCount || seconds < MinNoiselessSeconds)
        {
            return false;
        }

        // The trough of a pulse is a dip too, so only those near the plateau count as noise.
        for (var i = 1; i < samples.Length - 1; i++)
        {
            var depthMmHg = Math.Min(samples[i - 1].Value, samples[i + 1].Value) - samples[i].Value;
            var isNear = maxMmHg - samples[i].Value < 4 * NoiseBandMmHg;
            dipCount += isNear && depthMmHg > 1.5 * _history.ResolutionMmHg ? 1 : 0;
        }

        return dipCount >= MinNoiseDipCount;
    }

    // A peak at either end of the history may be a plateau whose corner is cut off.
    private static bool IsComplete(ReadOnlySpan<Sample> samples, (int Start, int End) peak) =>
        !double.IsNaN(GetSlope(samples, peak.Start, -1)) && !double.IsNaN(GetSlope(samples, peak.End - 1, 1));

    private int GetMinRepeatCount(double now, double levelMmHg)
    {
        if (_history.ResolutionMmHg <= MaxFineResolutionMmHg)
        {
            return MinFineRepeatCount;
        }

        var wasNoisy = now - _lastNoisyPlateau.Time < NoiseMemorySeconds
            && Math.Abs(levelMmHg - _lastNoisyPlateau.Value) <= NoiseBandMmHg;
        return wasNoisy ? MinNoisyRepeatCount : MinCoarseRepeatCount;
    }

    /// <summary>The run of equal readings within a peak that has a corner at each end, if there is one.</summary>
    private (int Start, int End)? FindPlateau(ReadOnlySpan<Sample> samples, (int Start, int End) peak, double maxMmHg)
    {
        var (stepMmHg, minMmHg) = (_history.ResolutionMmHg, maxMmHg - PressureHistory.EqualityToleranceMmHg);
        var minEntrySlope = Math.Max(MinEntryStepsPerSecond * stepMmHg, MinEntryMmHgPerSecond);
        for (var run = FindRun(samples, peak.Start, peak.End, minMmHg);
            run.Start < run.End;
            run = FindRun(samples, run.End, peak.End, minMmHg))
        {
            if (run.End - run.Start < (stepMmHg <= MaxFineResolutionMmHg ? 2 : 3))
            {
                continue;
            }

            // A slow decay is lost in the noise over a short time, so a long run's is measured over a longer one.
            var seconds = samples[run.End - 1].Time - samples[run.Start].Time;
            var entrySlope = GetSlope(samples, run.Start, -1);
            var exitSlope = double.MaxNumber(
                GetSlope(samples, run.End - 1, 1),
                GetSlope(samples, run.End - 1, 1, Math.Max(SlopeSeconds, seconds / 3)));
            var hiddenMmHg = seconds * double.MinNumber(entrySlope, exitSlope);
            if (entrySlope >= minEntrySlope && hiddenMmHg >= Math.Max(MinHiddenSteps * stepMmHg, MinHiddenMmHg))
            {
                return run;
            }
        }

        return null;
    }
}

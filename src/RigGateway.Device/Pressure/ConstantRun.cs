namespace RigGateway.Device.Pressure;

/// <summary>Consecutive equal readings, and how the signal arrived at them.</summary>
/// <param name="BeganWithJump">Whether the first reading is further from the one before than a decay can be.</param>
/// <param name="BeganInNoise">Whether the readings just before had noise of more than one step.</param>
/// <param name="BeganSlowly">Whether the signal had settled to within a few steps for a second before.</param>
/// <param name="PrecedingMinMmHg">The lowest reading of the history when the run began.</param>
internal sealed record ConstantRun(bool BeganWithJump, bool BeganInNoise, bool BeganSlowly, double PrecedingMinMmHg)
{
    // The smallest R times the smallest C of the demo, which is below any real chamber's.
    private const double MinTimeConstantSeconds = 0.09, MinJumpMmHg = 5;
    private const double SettlingSeconds = 1, SettlingSteps = 3.5;

    // A pulse at 180 bpm reverses 6 times a second, and its decay to a constant has no reversal.
    private const int NoiseSampleCount = 24, MinNoiseReversalCount = 7;
    private const double MaxNoiseSeconds = 1.3;

    /// <param name="preceding">The history before the run's first sample.</param>
    public static ConstantRun Create(ReadOnlySpan<Sample> preceding, Sample first, double resolutionMmHg)
    {
        if (preceding.IsEmpty)
        {
            return new ConstantRun(false, false, false, first.Value);
        }

        var (minMmHg, settledTime) = (first.Value, preceding[0].Time);
        foreach (var sample in preceding)
        {
            minMmHg = Math.Min(minMmHg, sample.Value);
            if (Math.Abs(sample.Value - first.Value) > SettlingSteps * resolutionMmHg)
            {
                settledTime = double.NaN;
            }
            else if (double.IsNaN(settledTime))
            {
                settledTime = sample.Time;
            }
        }

        var maxStepMmHg = 2 * resolutionMmHg * Math.Exp((first.Time - preceding[^1].Time) / MinTimeConstantSeconds);
        return new ConstantRun(
            BeganWithJump: Math.Abs(first.Value - preceding[^1].Value) > Math.Max(MinJumpMmHg, maxStepMmHg),

            // Many sketches print a negative pressure as zero, which ends the noise too.
            BeganInNoise: first.Value != 0 && HasNoise(preceding, resolutionMmHg),
            BeganSlowly: first.Time - settledTime >= SettlingSeconds && !HasPulse(preceding, resolutionMmHg),
            minMmHg);
    }

    /// <summary>Whether the last second both rises and falls by more than one step, as a small pulse does.</summary>
    private static bool HasPulse(ReadOnlySpan<Sample> samples, double resolutionMmHg)
    {
        var (min, max, hasRisen, hasFallen) = (double.PositiveInfinity, double.NegativeInfinity, false, false);
        foreach (var (time, value) in samples)
        {
            if (time >= samples[^1].Time - SettlingSeconds)
            {
                (min, max) = (Math.Min(min, value), Math.Max(max, value));
                hasRisen |= value - min > 1.5 * resolutionMmHg;
                hasFallen |= max - value > 1.5 * resolutionMmHg;
            }
        }

        return hasRisen && hasFallen;
    }

    private static bool HasNoise(ReadOnlySpan<Sample> samples, double resolutionMmHg)
    {
        if (samples.Length < NoiseSampleCount || samples[^1].Time - samples[^NoiseSampleCount].Time > MaxNoiseSeconds)
        {
            return false;
        }

        var (reversalCount, direction) = (0, 0);
        for (var i = samples.Length - NoiseSampleCount + 1; i < samples.Length; i++)
        {
            var step = samples[i].Value - samples[i - 1].Value;
            if (Math.Abs(step) > 1.5 * resolutionMmHg)
            {
                reversalCount += Math.Sign(step) == -direction ? 1 : 0;
                direction = Math.Sign(step);
            }
        }

        return reversalCount >= MinNoiseReversalCount;
    }
}

using RigGateway.Models.Signals;

namespace RigGateway.Models.Beats;

/// <summary>
/// A finger monitor calibrates itself by holding the cuff at a few steady pressures, each for about a beat. The steps
/// between them look like upstrokes.
/// </summary>
internal static class CalibrationStepDetector
{
    // A step is this many sixteenths of the usual period, within this fraction of the usual pulse.
    private const int BlockCount = 7;
    private const double Flatness = 0.03;

    // A diastole may level off too, but within a few mmHg of the beat's lowest.
    private const double MinHeightMmHg = 7;

    // In a smaller pulse, rounding to whole mmHg makes steps of its own.
    private const double MinPulseMmHg = 10;

    /// <summary>
    /// The same beats, with those that hold a step made unusable. So are their neighbours, which a step cuts short or
    /// gives a false foot.
    /// </summary>
    public static List<Beat> MarkUnusableBeats(List<Beat> beats, Signal pressure)
    {
        var (period, pulse) = (beats.GetMedian(beat => beat.Period) ?? 0, beats.GetMedian(beat => beat.PulseMmHg) ?? 0);
        var stepped = beats.ConvertAll(
            beat => HasStep(beat, pressure, period / 16, Math.Min(pulse, 2 * beat.PulseMmHg)));

        // Where most beats have one, it is the shape of this pump's stroke.
        if (pulse < MinPulseMmHg || 2 * stepped.Count(holds => holds) > beats.Count)
        {
            return beats;
        }

        return [.. beats.Select((beat, index) =>
            stepped[Math.Max(0, index - 1)] || stepped[index] || stepped.ElementAtOrDefault(index + 1)
                ? beat with { Usable = false }
                : beat)];
    }

    private static bool HasStep(Beat beat, Signal pressure, double block, double pulse)
    {
        var means = new double[(int)Math.Min(beat.Period / block, 1000)];
        var lowest = beat.DiastolicMmHg;
        var values = pressure.Slice(beat.Onset, beat.End).Values;
        var samples = block * pressure.RateHz;
        for (var i = 0; i < means.Length && !values.IsEmpty; i++)
        {
            var from = Math.Min((int)(i * samples), values.Length - 1);
            var inBlock = values[from..Math.Clamp((int)((i + 1) * samples), from + 1, values.Length)];
            foreach (var value in inBlock)
            {
                means[i] += value;
            }

            means[i] /= inBlock.Length;
            lowest = Math.Min(lowest, means[i]);
        }

        for (var first = 0; first + BlockCount <= means.Length; first++)
        {
            if (Math.Abs(means[first] - means[first + BlockCount - 1]) >= Flatness * pulse)
            {
                continue;
            }

            var (low, high) = (means[first], means[first]);
            foreach (var mean in means.AsSpan(first, BlockCount))
            {
                (low, high) = (Math.Min(low, mean), Math.Max(high, mean));
            }

            if (high - low < Flatness * pulse && low > lowest + MinHeightMmHg && HasJump(first + BlockCount, high))
            {
                return true;
            }
        }

        return false;

        // A diastole on a climbing baseline is level too, but a step is entered or left by a jump.
        bool HasJump(int end, double held) =>
            (end > BlockCount + 1 && Math.Abs(means[end - BlockCount - 2] - held) > 0.12 * pulse)
            || (end + 1 < means.Length && Math.Abs(means[end + 1] - held) > 0.12 * pulse)
            || end == BlockCount;
    }
}

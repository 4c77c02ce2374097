using RigGateway.Models.Signals;

namespace RigGateway.Models.Cuff;

/// <summary>
/// A cuff's pressure after preprocessing: 100 samples a second, low-passed at 10 Hz, its gaps bridged.
/// </summary>
/// <param name="Missing">The samples that bridge a gap long enough to hide part of a pulse.</param>
internal sealed record CuffTrace(double[] MmHg, bool[] Missing, double Start)
{
    public const double RateHz = 100;

    private const double MaxIgnoredGapSeconds = 0.1;
    private const double MaxRoundedSeconds = 0.6;
    private const double MaxRestRangeMmHg = 1.5;

    // No cuff holds this much: it is a logger's sentinel for an invalid sample.
    private const double MaxMmHg = 1000;

    /// <summary>
    /// What the sensor shows for an empty cuff, if the recording begins with a still second before the pumping.
    /// </summary>
    public double? EmptyMmHg => MmHg[..Math.Min(MmHg.Length, ToSampleCount(1))] is var first
        && first.Max() - first.Min() < MaxRestRangeMmHg && first[0] < Deflation.EmptiedMmHg ? first.Average() : null;

    public static int ToSampleCount(double seconds) => (int)Math.Round(seconds * RateHz);

    /// <summary>Returns null if the recording holds no value at all.</summary>
    public static CuffTrace? FromSignal(Signal recording)
    {
        var values = recording.Count == 0 ? []
            : ResampleSignal(new Signal(RemoveQuantization(recording), recording.RateHz));
        if (values.All(double.IsNaN))
        {
            return null;
        }

        var missing = new bool[values.Length];
        foreach (var (from, to) in values.FindRuns(double.IsNaN))
        {
            missing.AsSpan(from..(to + 1)).Fill(to - from >= ToSampleCount(MaxIgnoredGapSeconds));
            InterpolateGap(values, from - 1, to + 1);
        }

        // The median removes spikes. Three short means are 3 dB down at 10 Hz, and do not ring after a valve's step.
        return new CuffTrace(
            values.GetMovingMedian(2).GetMovingMean(1).GetMovingMean(1).GetMovingMean(1), missing, recording.Start);
    }

    public double GetTime(int index) => Start + index / RateHz;

    public CuffTrace Slice(int from, int to) => new(MmHg[from..to], Missing[from..to], GetTime(from));

    /// <summary>
    /// Joins the middles of runs of equal values: a coarsely rounded ramp is a staircase that mimics a pulse.
    /// </summary>
    private static double[] RemoveQuantization(Signal recording)
    {
        var values = Array.ConvertAll(recording.Values.ToArray(), v => Math.Abs(v) < MaxMmHg ? v : double.NaN);
        var radius = (int)(MaxRoundedSeconds / 2 * recording.RateHz);
        for (int from = 0, to = 0, anchor = 0; from < values.Length; from = ++to)
        {
            while (to + 1 < values.Length && values[to + 1] == values[from])
            {
                to++;
            }

            var inset = Math.Min((to - from) / 2, radius);
            if (!double.IsNaN(values[anchor] + values[from]))
            {
                InterpolateGap(values, anchor, from + inset);
            }

            anchor = to - inset;
        }

        return values;
    }

    /// <summary>Averages a faster signal and interpolates a slower one.</summary>
    private static double[] ResampleSignal(Signal signal)
    {
        var values = new double[(int)((signal.Count - 1) / signal.RateHz * RateHz) + 1];
        var points = (int)Math.Ceiling(signal.RateHz / RateHz);
        for (var i = 0; i < values.Length; i++)
        {
            var (sum, count) = (0.0, 0);
            for (var point = 0; point < points; point++)
            {
                var value = signal.GetValueAt((i + (double)(point - points / 2) / points) / RateHz);
                (sum, count) = double.IsNaN(value) ? (sum, count) : (sum + value, count + 1);
            }

            values[i] = sum / count;
        }

        return values;
    }

    /// <summary>Draws a line between two indices, or a level one if either lies outside the values.</summary>
    private static void InterpolateGap(double[] values, int before, int after)
    {
        var (left, right) = (values[before < 0 ? after : before], values[after == values.Length ? before : after]);
        for (var i = before + 1; i < after; i++)
        {
            values[i] = double.Lerp(left, right, (double)(i - before) / (after - before));
        }
    }
}

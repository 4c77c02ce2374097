using RigGateway.Models.Signals;

namespace RigGateway.Models.Beats;

internal sealed record BeatSequence(IReadOnlyList<Beat> Beats)
{
    private const double ToleranceSeconds = 0.1;
    private const double SteadyWithinMmHg = 3;

    public bool IsSteady => GetRange(beat => beat.SystolicMmHg) <= SteadyWithinMmHg
        && GetRange(beat => beat.DiastolicMmHg) <= SteadyWithinMmHg;

    /// <summary>The latest two or more beats that cover some seconds, or null if there are too few.</summary>
    public static BeatSequence? FindLatest(Beat[] beats, double seconds)
    {
        for (var i = beats.Length - 2; i >= 0 && beats[i + 1].Onset - beats[i].End <= ToleranceSeconds; i--)
        {
            if (beats[^1].End - beats[i].Onset > seconds - ToleranceSeconds)
            {
                return new BeatSequence(beats[i..]);
            }
        }

        return null;
    }

    /// <summary>
    /// The mean beat in uniform steps from its foot. A step that falls in a gap of every beat is NaN.
    /// </summary>
    public double[] GetMeanBeat(Signal pressure, int steps) =>
    [
        .. Enumerable.Range(0, steps).Select(step => Beats
            .Select(beat => pressure.GetValueAt(beat.Onset + beat.Period * step / steps))
            .Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()),
    ];

    private double GetRange(Func<Beat, double> getValue) => Beats.Max(getValue) - Beats.Min(getValue);
}

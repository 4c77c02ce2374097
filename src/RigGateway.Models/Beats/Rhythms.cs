using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace RigGateway.Models.Beats;

/// <summary>
/// The next beat of a step, given how far into the step it starts. Its rate and duty are not yet checked.
/// </summary>
internal delegate (double Bpm, double Duty) BeatGenerator(int beats, double seconds);

/// <summary>
/// The uneven rhythms. As in a heart, each keeps the systole of its mean rate, and the diastole varies.
/// </summary>
internal static class Rhythms
{
    /// <summary>The rate swings with the breath.</summary>
    public static BeatGenerator CreateSinus(double bpm, double duty, double swingBpm, double breathSeconds) =>
        (_, seconds) => ScalePeriod(bpm, duty, bpm / (bpm + swingBpm * Math.Sin(Math.Tau * seconds / breathSeconds)));

    /// <summary>
    /// Independent intervals, as in atrial fibrillation: normal, and cut off at two standard deviations.
    /// </summary>
    public static BeatGenerator CreateIrregular(double bpm, double duty, double spread, int seed)
    {
        // A named generator, so that a seed gives the same beats in every version.
        var deviates = Normal.Samples(new MersenneTwister(seed, threadSafe: false), 0, 1).Where(z => Math.Abs(z) <= 2)
            .GetEnumerator();
        return (_, _) => ScalePeriod(bpm, duty, 1 + spread * (deviates.MoveNext() ? deviates.Current : 0));
    }

    /// <summary>Every so many beats one comes early, and the pause after it compensates.</summary>
    public static BeatGenerator CreatePremature(double bpm, double duty, int every, double early) => (beats, _) =>
        ScalePeriod(bpm, duty, (every - beats % every) switch
        {
            2 => early,
            1 => 2 - early,
            _ => 1,
        });

    private static (double Bpm, double Duty) ScalePeriod(double bpm, double duty, double factor) =>
        (bpm / factor, duty / factor);
}

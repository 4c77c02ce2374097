using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;
using RigGateway.Rig.Live;
using Samples = RigGateway.ApiLimits.PracticeShapes.PressureMmhg;

namespace RigGateway.Host.Practice;

/// <summary>The rig's latest beats as a student keeps them, with time from the first one's onset.</summary>
internal sealed record CapturedBeats(
    string Rig, bool Simulated, bool Steady, BeatCurve Pressure, BeatCurve Flow,
    IReadOnlyDictionary<string, double?> Quantities, BeatCurve MeanBeat, IReadOnlyList<ShapeFit> Fits)
{
    public static readonly NumberInput Seconds =
        new("seconds", "How much to keep", "s", ApiLimits.PracticeCapture.Seconds.Range);

    private const int SamplesPerBeat = 100;

    /// <summary>Holds the longest capture, a beat to either side, and the wait for the next.</summary>
    private const double HistorySeconds = 40;

    /// <summary>Null if the beats are too few, or the next is overdue.</summary>
    public static BeatSequence? FindBeatRun(RecentHistory history, double seconds) => history.GetCurrentBeat() is null
        ? null
        : BeatSequence.FindLatest(Array.ConvertAll(history.GetBeats(HistorySeconds), beat => beat.ToBeat()), seconds);

    /// <exception cref="ValidationException">There are too few beats.</exception>
    public static CapturedBeats FromHistory(RecentHistory history, InfoMessage info, double seconds)
    {
        var pressure = history.GetSignal(Channel.Pressure, HistorySeconds);
        if (FindBeatRun(history, seconds) is not { } run || pressure is null
            || run.GetMeanBeat(pressure, SamplesPerBeat) is var mean && !mean.All(double.IsFinite))
        {
            throw new ValidationException("no-beats", PracticeMessages.NoBeats(seconds));
        }

        var (from, to, period) = (run.Beats[0].Onset, run.Beats[^1].End, run.Beats.Average(beat => beat.Period));
        var beats =
            Array.FindAll(history.GetBeats(HistorySeconds), beat => beat.T >= from && beat.T <= run.Beats[^1].Onset);
        var meanBeat = BeatCurve.FromSignal(new Signal(mean, SamplesPerBeat / period), 0, period);
        return new CapturedBeats(
            info.Id, info.Simulated, run.IsSteady, BeatCurve.FromSignal(pressure, from, to),
            BeatCurve.FromSignal(history.GetSignal(Channel.Flow, HistorySeconds), from, to),
            ModelBeats.Measures.ToDictionary(measure => measure.Key, measure => beats.Average(measure.Value.FromRig)),
            meanBeat, FitShapes(new CapturedBeat(beats.Average(beat => beat.Bpm), meanBeat.V)));
    }

    /// <exception cref="ValidationException">It is not a beat.</exception>
    public static IReadOnlyList<ShapeFit> FitShapes(CapturedBeat beat) =>
        beat is { Bpm: >= 20 and <= 250, PressureMmHg: { Length: >= Samples.MinItems and <= Samples.MaxItems } values }
        && values.All(pressure => Math.Abs(pressure) <= 1000) && values.Max() - values.Min() >= 1
            ? ShapeFit.FitAll(beat)
            : throw new ValidationException("not-a-beat", PracticeMessages.NotABeat);
}

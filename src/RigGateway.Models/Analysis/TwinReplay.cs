using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Twin;
using RigGateway.Models.Validation;

namespace RigGateway.Models.Analysis;

/// <summary>
/// Runs the live twin over a recording whose flow cannot resolve an ejection, and takes its median values.
/// </summary>
internal sealed class TwinReplay(Signal pressure, Signal flow, AnalysisOptions options, AnalysisContext context)
{
    // The twin refits at every beat, so of a long recording it receives only excerpts.
    private const int SegmentCount = 6;
    private const double SegmentSeconds = 40;
    private const double RestSeconds = 3;

    private readonly LiveTwin _twin = new(options.FlowPosition);
    private readonly List<TwinState> _states = [];
    private readonly double[] _model = CreateNaNArray(pressure.Count);
    private readonly double[] _inflow = CreateNaNArray(pressure.Count);

    public FittedSamples Summary { get; private set; } = new(0, 0, false);

    public Signal DerivedInflow => new(_inflow, pressure.RateHz, pressure.Start);

    /// <summary>The most frequent cause, if the validator rejected most of the twin's fits.</summary>
    public FitDiagnostic? Rejection => 2 * _states.Count(state => state.Rejection is not null) > _states.Count
        ? SelectFrequent(_states.Select(state => state.Rejection).OfType<FitDiagnostic>(), 0).FirstOrDefault()
        : null;

    /// <summary>The warnings on most of the fits that were accepted.</summary>
    public IEnumerable<FitDiagnostic> Warnings =>
        SelectFrequent(_states.SelectMany(state => state.Warnings), _states.Count(state => state.R is not null) / 2);

    public ModelFit ReplayRecording(BeatAverager averager, double? floorMmHg, RestSample? rest)
    {
        var segments = SelectSegments(averager.Beats);
        Summary = new FittedSamples(segments.Sum(segment => segment.Duration), segments.Count, false);
        if ((floorMmHg ?? rest?.MmHg) is { } floor)
        {
            _twin.Rest = (floor, floorMmHg is null ? rest!.Value.MlPerS : 0);
        }

        foreach (var (index, segment) in segments.Index())
        {
            ReplaySegment(segment);
            context.ReportProgress(0.2 + 0.7 * (index + 1) / segments.Count);
        }

        // Values that only a few beats gave are not the recording's.
        List<TwinState> known = [.. _states.Where(state => state.R is not null)];
        known = 3 * known.Count >= _states.Count && Rejection is null ? known : [];
        var c = 2 * known.Count(state => state.C is not null) > known.Count ? known.GetMedian(state => state.C) : null;
        return new ModelFit(
            known.GetMedian(state => state.R), c, null, null,
            floorMmHg ?? known.GetMedian(state => state.FloorMmHg), known.GetMedian(state => state.RmsMmHg))
        {
            StandardErrors = new(
                known.GetMedian(state => state.RUncertainty),
                c is null ? null : known.GetMedian(state => state.CUncertainty), null, null, null),
            NotIdentifiable = c is null ? ["c"] : [],
            LocalizedNote = c is null ? FitDiagnostic.ShortDiastole.LocalizedMessage : null,
            PressureMmHg = averager.AverageSignal(new Signal(_model, pressure.RateHz, pressure.Start)),
        };
    }

    /// <summary>The latest diagnostic of each kind whose count exceeds the minimum, the most frequent first.</summary>
    private static IEnumerable<FitDiagnostic> SelectFrequent(
        IEnumerable<FitDiagnostic> diagnostics, int minCount) => diagnostics
        .GroupBy(diagnostic => diagnostic.Code).Where(group => group.Count() > minCount).OrderByDescending(
            group => group.Count())
        .Select(group => group.Last());

    private List<Signal> SelectSegments(IReadOnlyList<Beat> beats)
    {
        if (pressure.Duration <= SegmentCount * SegmentSeconds)
        {
            return [pressure];
        }

        var (segments, end) = (new List<Signal>(), pressure.Start);
        for (var i = 0; i < SegmentCount; i++)
        {
            var from = Math.Max(end, beats[i * beats.Count / SegmentCount].Onset - 2 * RestSeconds);
            segments.Add(pressure.Slice(from, end = from + SegmentSeconds));
        }

        return segments;
    }

    private void ReplaySegment(Signal segment)
    {
        var (detector, nextFlow) = (new BeatDetector(), Math.Max(0, flow.GetIndex(segment.Start)));
        var edges = new Queue<(double Time, bool Systole)>(
            options.Edges.Where(edge => edge.Time >= segment.Start && edge.Time < segment.Start + segment.Duration));
        for (var i = 0; i < segment.Count; i++)
        {
            var time = segment.GetTime(i);
            while (edges.TryPeek(out var edge) && edge.Time <= time)
            {
                _twin.AddEdge(edge.Time, edges.Dequeue().Systole);
            }

            for (; nextFlow < flow.Count && flow.GetTime(nextFlow) <= time; nextFlow++)
            {
                _twin.AddFlow(flow.GetTime(nextFlow), flow.Values[nextFlow]);
            }

            _twin.AddPressure(time, segment.Values[i]);
            if (detector.AddSample(time, segment.Values[i]) is { Usable: true } beat && _twin.AddBeat(beat) is not null)
            {
                _states.Add(_twin.State);
            }

            while (_twin.TryTakeSample(out var sample))
            {
                if (pressure.GetIndex(sample.Time) is >= 0 and var index && index < pressure.Count)
                {
                    (_model[index], _inflow[index]) = (sample.PressureMmHg, sample.InflowMlPerS);
                }
            }
        }
    }

    private static double[] CreateNaNArray(int count) => [.. Enumerable.Repeat(double.NaN, count)];
}

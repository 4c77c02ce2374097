using RigGateway.Models.Analysis;
using RigGateway.Reports.Rendering;
using static RigGateway.Numbers;

namespace RigGateway.Reports.Analysis;

internal static class SegmentSection
{
    // The first six are always shown. Any other is shown where it alone separates two segments.
    private const int MainColumnCount = 6;

    private static readonly (string Index, Axis Axis, int Decimals)[] Columns =
    [
        (BeatMetric.Bpm, new(LabelMessages.Rate, "bpm"), 1),
        (BeatMetric.Systolic, new(LabelMessages.Systolic, "mmHg"), 0),
        (BeatMetric.Diastolic, new(LabelMessages.Diastolic, "mmHg"), 0),
        (BeatMetric.Mean, new(LabelMessages.Mean, "mmHg"), 1),
        (BeatMetric.Pulse, new(LabelMessages.Pulse, "mmHg"), 1),
        (BeatMetric.Flow, new(LabelMessages.Flow, "L/min"), 2),
        (BeatMetric.MaxSlope, new(LabelMessages.MaxDpDt, "mmHg/s"), 0),
        (BeatMetric.FormFactor, new(LabelMessages.FormFactor), 2),
        (BeatMetric.DecayRate, new(LabelMessages.DecayRate, "1/s"), 2),
        (BeatMetric.MeanOverFlow, new(LabelMessages.MeanOverFlow, "mmHg·s/mL"), 2),
        (BeatMetric.StrokeOverPulse, new(LabelMessages.StrokeOverPulse, "mL/mmHg"), 2),
        (BeatMetric.Drop, new(LabelMessages.Drop, "mmHg"), 1),
        (BeatMetric.TransitTime, new(LabelMessages.Transit, "ms"), 1),
        (BeatMetric.VentricleMean, new(LabelMessages.Ventricle, "mmHg"), 1),
    ];

    public static ReportSection? Create(IReadOnlyList<SteadySegment> segments)
    {
        if (segments is [])
        {
            return null;
        }

        var mainIndices = Columns[..MainColumnCount].Select(column => column.Index).ToList();
        var shownIndices = segments.Where(segment => !segment.ChangedIndices.Any(mainIndices.Contains))
            .SelectMany(segment => segment.ChangedIndices).Concat(mainIndices).ToHashSet();
        var columns = Array.FindAll(Columns, column =>
            shownIndices.Contains(column.Index) && segments.Any(segment => segment.Indices.ContainsKey(column.Index)));
        var table = new ReportTable(
            ReportMessages.MediansOfEachSegment,
            [new(LabelMessages.Segment, "s"), new(LabelMessages.Beats), .. columns.Select(column => column.Axis)],
            [.. segments.Select(CreateRow)])
        {
            Headline = true,
            Notes = [segments.Any(segment => segment.IsAnalyzed)
                ? ReportMessages.ResultsOfSegment
                : ReportMessages.ResultsOfAllBeats],
        };
        return new ReportSection(ReportMessages.SteadySegments, ReportMessages.SegmentsText, [], [table]);

        Message[] CreateRow(SteadySegment segment) =>
        [
            FormatFixed(segment.From, 1) + " – " + FormatFixed(segment.To, 1) + (segment.IsAnalyzed ? " *" : ""),
            FormatFixed(segment.BeatCount, 0),
            .. columns.Select(column => FormatFixed(
                segment.Indices.TryGetValue(column.Index, out var value) ? value : null, column.Decimals)),
        ];
    }
}

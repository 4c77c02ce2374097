using RigGateway.Reports.Rendering;
using static RigGateway.Numbers;

namespace RigGateway.Reports.Analysis;

internal static class ComparisonReport
{
    private const double SignificanceLevel = 0.05;

    public static Report Create(Comparison comparison)
    {
        var (conditions, indices) = (comparison.Groups, comparison.Indices.Values.ToList());
        Message[] significanceNotes = indices.Count > 1 ? [ComparisonMessages.Significance(SignificanceLevel)] : [];
        var table = new ReportTable(
            ComparisonMessages.TableTitle,
            [new(LabelMessages.Index), .. conditions.Select(condition =>
                new Axis(condition.Label, $"n = {condition.Members.Count}")), new("p"), new("F")],
            [.. indices.Select(CreateRow)])
        {
            Headline = true,
            Notes = [.. significanceNotes, .. indices.Where(index => index.P is null).GroupBy(index => index.WhyNoP)
                .Select(DescribeMissingP)],
        };
        var recordings = conditions.SelectMany(condition => condition.Recordings).ToList();
        var fileSettings = recordings.Where(recording => recording.Settings.Count > 0)
            .Select(recording => ComparisonMessages.FileSettings(recording.Name, recording.Settings.ToMessage()));
        return new Report(
            conditions.Select(Message (condition) => condition.Label)
                .Aggregate((first, second) => ComparisonMessages.Against(first, second)),
            ComparisonMessages.Subtitle(conditions.Count, conditions.Sum(condition => condition.Members.Count)),
            comparison.Simulated,
            [],
            [
                new ReportSection(ComparisonMessages.OneWayAnova, ComparisonMessages.AnovaText, [], [table]),
                .. OverlaySection.Create(conditions) is { } overlays ? [overlays] : Array.Empty<ReportSection>(),
                new ReportSection(
                    ComparisonMessages.EachIndex, ComparisonMessages.DotsText, [.. indices.Select(CreateDotChart)], []),
            ],
            comparison.Warnings,
            [],
            [.. conditions.SelectMany(DescribeInput)])
        {
            Settings = Message.Join(" ", [ReportMessages.Settings(comparison.Settings.ToMessage()), .. fileSettings]),
            StillRecording = recordings.Any(recording => recording.StillRecording),
        };

        Message DescribeMissingP(IGrouping<Message?, ComparedIndex> group) => group.Count() == indices.Count
            ? ComparisonMessages.NoP(group.Key)
            : ComparisonMessages.NoPFor(Message.Join(", ", group.Select(index => index.Title)), group.Key);
    }

    private static IEnumerable<Message> DescribeInput(Condition condition) => condition.Recordings is []
        ? [Message.Concat($"{condition.Label}: {Message.Join(", ", [.. condition.Members])}")]
        : condition.Recordings.Select(recording => Message.Join(": ", condition.Label, recording.Name)
            + (recording.Simulated ? ", " + ReportMessages.SimulatedMark : null) + ". "
            + Message.Join(" ", recording.Notes));

    private static Message[] CreateRow(ComparedIndex index) =>
    [
        new Axis(index.Title, index.Unit).ToMessage(),
        .. index.Groups.Select(group => FormatWithError(group.Mean, group.Sd)
            + (group.Count > 0 && group.Count < group.Values.Count ? Message.Concat($" (n = {group.Count})") : null)),
        (index.P < SignificanceLevel ? "*" : "") + FormatSignificant(index.P),
        FormatSignificant(index.F),
    ];

    private static Chart CreateDotChart(ComparedIndex index)
    {
        var points = index.Groups.SelectMany((group, position) => group.Values.Select(
            (value, i) => (X: position + 0.3 * ((i + 0.5) / group.Values.Count - 0.5), Y: value ?? double.NaN)))
                .ToList();
        var mean = index.Groups.Average(group => group.Mean) ?? 0;
        return new Chart(
            index.P is null ? index.Title : index.Title + ", p = " + FormatSignificant(index.P, 2),
            new Axis(LabelMessages.Condition) { Names = [.. index.Groups.Select(group => group.Label)] },
            new Axis(index.Unit == "" ? index.Title : LocalizeUnit(index.Unit)) { Include = [0.9 * mean, 1.1 * mean] },
            [
                .. index.Groups.Select((group, position) =>
                    new Trace(
                        "", [position - 0.25, position + 0.25], [group.Mean ?? double.NaN, group.Mean ?? double.NaN],
                        ChartColor.Muted)),
                Trace.FromItems(LabelMessages.Recording, points, point => point, ChartColor.A)
                    with { Style = StrokeStyle.Points },
            ],
            Loop: true);
    }
}

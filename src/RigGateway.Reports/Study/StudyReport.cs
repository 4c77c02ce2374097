using RigGateway.Models.Patient.Study;
using RigGateway.Reports.Rendering;
using static RigGateway.Numbers;

namespace RigGateway.Reports.Study;

/// <summary>The pressure-volume study beside the published one, and each case's loops with their ESPVR.</summary>
internal static class StudyReport
{
    private const int BaselineBpm = 80;

    // A loop is drawn through every fourth of its points, which are 1 ms apart.
    private const int Stride = 4;

    public static Report Create(IReadOnlyList<StudyResult> results) => new(
        StudyMessages.Title, StudyMessages.Subtitle, true,
        [],
        [
            new ReportSection(StudyMessages.Loops, StudyMessages.LoopsText, CreateCharts(results), []),
            new ReportSection(
                StudyMessages.Indices, StudyMessages.IndicesText, [],
                [
                    CreateIndexTable(
                        StudyMessages.FiveAortas, [.. results.Where(result => result.Case.Bpm == BaselineBpm)]),
                    CreateIndexTable(
                        StudyMessages.OtherRates, [.. results.Where(result => result.Case.Bpm != BaselineBpm)]),
                ]),
            new ReportSection(
                StudyMessages.BesideTheThesis, StudyMessages.Calibration + " " + StudyMessages.Differences, [],
                [CreateFigureTable(results), CreateTrendTable(results)]),
        ],
        [], [], [])
    {
        Caution = StudyMessages.Calibration,
        Layout = new(3, 480, 380),
        Csv = StudyFiles.CreateCsv(results),
        CreateWorkbook = formatter => StudyFiles.CreateWorkbook(results, formatter),
    };

    private static ReportTable CreateIndexTable(Message title, StudyResult[] results) => new(
        title, Axis.FromLabels([LabelMessages.Index, .. results.Select(result => result.Case.GetLabel())]),
        [.. StudyIndex.CaseIndices.Select(index => index.CreateRow(results))])
    { Headline = true, Folded = true };

    private static ReportTable CreateFigureTable(IReadOnlyList<StudyResult> results)
    {
        var figures = PublishedResults.CompareFigures(results);
        return new(
            StudyMessages.FiguresTitle(
                figures.Count(figure => figure.Reproduced), figures.Count, PublishedResults.ReproducedWithinPercent),
            Axis.FromLabels(
                StudyMessages.CaseBpmAndIndex, StudyMessages.Published, StudyMessages.Ours, StudyMessages.OffBy,
                StudyMessages.Reproduced),
            [
                .. figures.Select(Message[] (figure) =>
                {
                    var index = StudyIndex.GetByKey(figure.Index);
                    return
                    [
                        results.GetCaseLabel(figure.Case) + ": " + index.Label,
                        FormatFixed(figure.Published, index.Decimals), FormatFixed(figure.Ours, index.Decimals),
                        FormatSigned(figure.DifferencePercent, 0) + " %",
                        figure.Reproduced ? LabelMessages.Yes : LabelMessages.No,
                    ];
                }),
            ])
        {
            Headline = true,
            Folded = true,
            Notes = [.. figures.Where(figure => figure.Note is not null).Select(figure => StudyMessages.FigureNote(
                StudyIndex.GetByKey(figure.Index).Label, results.GetCaseLabel(figure.Case), figure.Note))],
        };
    }

    private static ReportTable CreateTrendTable(IReadOnlyList<StudyResult> results)
    {
        var trends = PublishedResults.CompareTrends(results);
        return new(
            StudyMessages.TrendsTitle(trends.Count(trend => trend.Reproduced), trends.Count),
            Axis.FromLabels(StudyMessages.ChangeAndIndex, StudyMessages.Published, StudyMessages.Ours),
            [.. trends.Where(trend => !trend.Reproduced).Select(Message[] (trend) =>
            [
                StudyMessages.Trend(
                    results.GetCaseLabel(trend.From), results.GetCaseLabel(trend.To),
                    StudyIndex.GetByKey(trend.Index).Label),
                trend.PublishedLabel, FormatSigned(trend.OursPercent, 0) + " %",
            ])])
        { Headline = true, Folded = true };
    }

    private static IEnumerable<Chart> CreateCharts(IReadOnlyList<StudyResult> results)
    {
        var points = results.SelectMany(result => result.Baseline.Points).ToList();
        var highest = points.Max(point => point.Pressure);
        var volume = WithZeroOrigin(new(LabelMessages.LeftVentricle, "mL"), 1.05 * points.Max(point => point.Volume));
        var pressure = WithZeroOrigin(Axis.Pressure, 1.2 * highest);
        yield return new(StudyMessages.BaselineLoops(BaselineBpm), volume, pressure,
        [
            .. results.Where(result => result.Case.Bpm == BaselineBpm)
                .Select((result, i) => CreateLoopTrace(result.Case.GetAortaLabel(), result.Baseline, Trace.Series[i])),
        ], Loop: true);
        foreach (var result in results)
        {
            var (slope, intercept, _) = result.Espvr;
            var ends = Trace.FromItems("", result.Beats.Where(beat => beat.HasEjection),
                beat => (beat.EndSystolicVolume, beat.EndSystolicPressure), ChartColor.B);
            yield return new(StudyMessages.CaseTitle(result.Case.GetAortaLabel(), result.Case.Bpm), volume, pressure,
            [
                .. result.Beats.Skip(1).Select(
                    beat => CreateLoopTrace("", beat, ChartColor.Muted) with { Faint = true, Weight = 0.8f }),
                CreateLoopTrace(StudyMessages.Baseline, result.Baseline, ChartColor.A),
                ends with { Style = StrokeStyle.Points, Weight = 0.7f },
                Trace.FromItems(
                    StudyMessages.Espvr(slope), [Math.Max(0, intercept), highest],
                    mmHg => ((mmHg - intercept) / slope, mmHg), ChartColor.B) with { Weight = 0.6f },
            ], Loop: true);
        }
    }

    /// <summary>All charts have the same limits, so that the cases are comparable.</summary>
    private static Axis WithZeroOrigin(Axis axis, double max) => axis with { Limits = (0, max), Include = [0, max] };

    private static Trace CreateLoopTrace(Message label, PressureVolumeLoop beat, ChartColor color) => Trace.FromItems(
        label, [.. beat.Points.Where((_, i) => i % Stride == 0), beat.Points.Last()],
        point => (point.Volume.RoundToDecimals(2), point.Pressure.RoundToDecimals(2)), color);
}

using MathNet.Numerics.Statistics;
using RigGateway.Files.Writers;
using RigGateway.Models.Patient.Study;
using RigGateway.Reports.Rendering;

namespace RigGateway.Reports.Study;

/// <summary>The JSON of <c>study</c>.</summary>
internal sealed class StudyDocument(IReadOnlyList<StudyResult> results)
{
    public bool Simulated { get; } = true;

    public Message Calibration { get; } = StudyMessages.Calibration;

    public IEnumerable<StudyCaseDocument> Cases => results.Select(result => new StudyCaseDocument(
        result.Case.GetId(), result.Case.Aorta, result.Case.Bpm, result.Case.Compliance, result.Case.TotalResistance,
        result.Beats.Count,
        StudyIndex.CaseIndices.ToDictionary(index => index.Key, index => Math.Round(index.GetValue(result), 4))));

    public IReadOnlyList<PublishedResults.PublishedFigure> PublishedFigures => PublishedResults.CompareFigures(results);

    public IReadOnlyList<PublishedResults.PublishedTrend> PublishedTrends => PublishedResults.CompareTrends(results);
}

internal sealed record StudyCaseDocument(
    string Name, string Aorta, int Bpm, double Compliance, double TotalResistance, int Beats,
    Dictionary<string, double> Indices);

internal static class StudyFiles
{
    private static readonly Message[] About =
    [StudyMessages.AboutSimulated, StudyMessages.AboutBeats, StudyMessages.AboutLoops, StudyMessages.Calibration];

    public static OutputTable CreateCsv(IReadOnlyList<StudyResult> results) => new(
        "Beats", ["simulated_aorta", "beat", .. StudyIndex.BeatIndices.Select(index => index.Key)],
        results.SelectMany(result => result.Beats.Select(object?[] (beat, position) =>
            [result.Case.Aorta, position + 1.0, .. StudyIndex.BeatIndices.Select(
                index => index.GetValue(beat).RoundToDecimals(4))])));

    /// <summary>The summary and the published results, then the thesis's two sheets for each case.</summary>
    public static IEnumerable<OutputTable> CreateWorkbook(
        IReadOnlyList<StudyResult> results, MessageFormatter formatter)
    {
        yield return CreateTable(
            StudyMessages.Summary, [StudyMessages.SummaryHeading, .. results.Select(result => result.Case.GetLabel())],
            StudyIndex.CaseIndices.Select(object?[] (index) =>
                [index.Label, .. results.Select(result => index.GetValue(result).RoundToDecimals(index.Decimals))]));
        yield return CreateTable(
            StudyMessages.PublishedFigures,
            [
                StudyMessages.Case, LabelMessages.Index, StudyMessages.Published, StudyMessages.Ours,
                StudyMessages.OffByPercent, StudyMessages.Within(PublishedResults.ReproducedWithinPercent),
                StudyMessages.NoteHeading,
            ],
            PublishedResults.CompareFigures(results).Select(object?[] (figure) =>
            [
                results.GetCaseLabel(figure.Case), StudyIndex.GetByKey(figure.Index).Label, figure.Published,
                figure.Ours.RoundToDecimals(StudyIndex.GetByKey(figure.Index).Decimals), figure.DifferencePercent,
                figure.Reproduced ? LabelMessages.Yes : LabelMessages.No, figure.Note,
            ])) with
        { Widths = [13, 26] };
        yield return CreateTable(
            StudyMessages.PublishedTrends,
            [
                LabelMessages.From, LabelMessages.To, LabelMessages.Index, StudyMessages.Published,
                StudyMessages.OursPercent, StudyMessages.Reproduced,
            ],
            PublishedResults.CompareTrends(results).Select(object?[] (trend) =>
            [
                results.GetCaseLabel(trend.From), results.GetCaseLabel(trend.To),
                StudyIndex.GetByKey(trend.Index).Label,
                trend.PublishedLabel, trend.OursPercent, trend.Reproduced ? LabelMessages.Yes : LabelMessages.No,
            ])) with
        { Widths = [13, 13, 26] };
        yield return CreateTable(StudyMessages.About, [StudyMessages.About], About.Select(object?[] (text) => [text]));
        foreach (var result in results)
        {
            yield return CreateTable(
                StudyMessages.BeatsSheet(result.Case.GetLabel()),
                [LabelMessages.Beat, .. StudyIndex.BeatIndices.Select(index => index.Label)], CreateBeatRows(result));
            yield return CreateLoopTable(result, formatter);
        }

        OutputTable CreateTable(Message name, Message[] header, IEnumerable<object?[]> rows) =>
            new(formatter.Format(name), [.. header.Select(heading => formatter.Format(heading))], rows);
    }

    private static IEnumerable<object?[]> CreateBeatRows(StudyResult result)
    {
        return
        [
            .. result.Beats.Select((beat, position) => CreateRow(position + 1.0, index => index.GetValue(beat))),
            CreateRow(LabelMessages.Mean, index => GetValues(index).Mean()),
            CreateRow(LabelMessages.Sd, index => GetValues(index).StandardDeviation()),
        ];

        IEnumerable<double> GetValues(Indicator<PressureVolumeLoop> index) =>
            result.Beats.Select(index.GetValue).Where(double.IsFinite);

        static object?[] CreateRow(object beat, Func<Indicator<PressureVolumeLoop>, double> value) =>
            [beat, .. StudyIndex.BeatIndices.Select(index => value(index).RoundToDecimals(2))];
    }

    private static OutputTable CreateLoopTable(StudyResult result, MessageFormatter formatter)
    {
        var loops = result.Beats.Select(beat => beat.Points.ToList()).ToList();
        return OutputTable.Create(
            formatter.Format(StudyMessages.LoopsSheet(result.Case.GetLabel())),
            Enumerable.Range(0, loops.Max(loop => loop.Count)),
            [.. loops.SelectMany((loop, i) => new (string, int, Func<int, double?>)[]
            {
                (formatter.Format(StudyMessages.LoopVolume(i + 1)), 2,
                    point => point < loop.Count ? loop[point].Volume : null),
                (formatter.Format(StudyMessages.LoopPressure(i + 1)), 2,
                    point => point < loop.Count ? loop[point].Pressure : null),
            })]);
    }
}

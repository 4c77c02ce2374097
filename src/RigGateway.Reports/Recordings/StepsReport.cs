using RigGateway.Files.Exports;
using RigGateway.Files.Recordings;
using RigGateway.Reports.Rendering;

namespace RigGateway.Reports.Recordings;

internal static class StepsReport
{
    private const int MaxNumberedSteps = 20;

    /// <param name="plottedQuantity">The one quantity to draw; null for all.</param>
    public static Report Create(StepTable table, StepQuantity? plottedQuantity)
    {
        var charts = (plottedQuantity is null ? table.Quantities : [plottedQuantity])
            .SelectMany(quantity => table.Figures.Select(figure => CreateChart(table, figure, quantity)))
            .Where(chart => chart.Traces.Any(trace => trace.Y.Any(double.IsFinite))).ToList();
        return new Report(
            table.Name, ReportMessages.StepCount(table.Steps.Count), table.Simulated, charts, CreateTable(table))
        {
            Settings = table.Notes ?? "",
            Csv = StepsExport.CreateTable(table),
            Layout = new(null, 520, 380, ReportMessages.StepsCaption) { PngScale = plottedQuantity is null ? 2 : 4 },
            Warnings = table.Steps is [] ? [ReportMessages.NoSteps] : [.. GetWarnings(table)],
        };
    }

    private static IEnumerable<Message> GetWarnings(StepTable table)
    {
        if (table.Steps.Count(row => !row.Settled) is > 0 and var unsettledCount)
        {
            yield return ReportMessages.StepsUnsettled(ReportMessages.StepCount(unsettledCount));
        }

        foreach (var (flag, count) in table.Steps.SelectMany(row => row.Flags).CountBy(flag => flag))
        {
            var steps = ReportMessages.StepCount(count);
            yield return flag switch
            {
                StepFlag.WrongRate => ReportMessages.StepsWrongRate(steps),
                StepFlag.SkippedBeats => ReportMessages.StepsSkippedBeats(steps),
                _ => ReportMessages.StepsCutShort(steps),
            };
        }
    }

    private static ReportTable CreateTable(StepTable table) => new(
        LabelMessages.Steps,
        [
            new(LabelMessages.Step), new(LabelMessages.From, "s"), new(LabelMessages.To, "s"),
            new(LabelMessages.Rate, "bpm"), new(LabelMessages.MeasuredRate, "bpm"),
            .. Axis.FromLabels(LabelMessages.Duty, LabelMessages.Beats, LabelMessages.Settled, LabelMessages.Flags),
            .. table.Quantities.Select(quantity => new Axis(quantity.Label, quantity.Unit)),
        ],
        [
            .. table.Steps.Select(Message[] (row) =>
            [
                Message.Join(
                    " · ", row.Label, row.AfterWait is null ? null : NameSuggester.TruncateText(row.AfterWait)),
                Numbers.FormatFixed(row.From, 1), Numbers.FormatFixed(row.To, 1), Numbers.Format(row.Bpm),
                Numbers.FormatFixed(row.MeasuredBpm, 1), Numbers.Format(row.Duty), Numbers.Format(row.Beats),
                row.Settled ? LabelMessages.Yes : LabelMessages.No,
                string.Join(", ", row.Flags.Select(flag => flag.ToKebabCase())),
                .. table.Quantities.Select(quantity => FormatCell(quantity.GetValue(row), quantity.Decimals)),
            ]),
        ])
    { Notes = [ReportMessages.StepsCaption + " " + ReportMessages.StepsTwinNote] };

    private static Message FormatCell(MeanAndSd spread, int decimals) => Message.Join(
        " ± ", Numbers.FormatFixed(spread.Mean, decimals),
            spread.Sd is null ? null : Numbers.FormatFixed(spread.Sd, decimals));

    private static Chart CreateChart(StepTable table, StepFigure figure, StepQuantity quantity)
    {
        var (axis, lines) = figure;
        var numbered = axis == StepAxis.Step && table.Steps.Count <= MaxNumberedSteps;
        var points = lines.Select(line => line.Steps.Zip(line.X, GetPoint).ToList()).ToList();
        var drawn = points.SelectMany(line => line).Where(point => point.Y.Mean is not null).ToList();
        var traces = points.Select((line, i) =>
            Trace.FromItems(lines[i].Label, line, point => (point.X, point.Y.Mean ?? double.NaN), ChartColor.Text) with
            {
                Color = Trace.Series[i % Trace.Series.Length],
                Style = axis == StepAxis.Step ? StrokeStyle.Points : Trace.Strokes[i % Trace.Strokes.Length],
                Errors = line.ConvertAll(point => point.Y.Sd ?? double.NaN),
            });
        var unsettled = Trace.FromItems(
            ReportMessages.SuspectStep, drawn.Where(point => point.IsSuspect), point => (point.X, point.Y.Mean!.Value),
            ChartColor.Text);
        var x = axis switch
        {
            StepAxis.Bpm => new Axis(LabelMessages.Rate, "bpm"),
            StepAxis.Duty => new Axis(LabelMessages.Duty),
            StepAxis.Target => new Axis(LabelMessages.TargetPressure, "mmHg"),
            _ => new Axis(LabelMessages.Step)
            { Names = numbered ? [.. table.Steps.Select((_, index) => $"{index + 1}")] : null },
        };
        var y = new Axis(quantity.Label, quantity.Unit)
        { Include = drawn.Average(point => point.Y.Mean) is { } level ? [0.95 * level, 1.05 * level] : [] };
        return new Chart("", x, y, [.. traces, unsettled with { Style = StrokeStyle.Crosses, Weight = 2 }])
        { Legend = axis != StepAxis.Step || lines.Count > 1 || unsettled.X.Count > 0 };

        (double X, MeanAndSd Y, bool IsSuspect) GetPoint(int index, double position) =>
            (numbered ? index : position, quantity.GetValue(table.Steps[index]), table.Steps[index].IsSuspect);
    }
}

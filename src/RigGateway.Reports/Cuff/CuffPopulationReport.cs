using RigGateway.Models.Cuff;
using RigGateway.Reports.Rendering;
using static RigGateway.Numbers;

namespace RigGateway.Reports.Cuff;

/// <summary>Each method's errors, and their Bland-Altman plots with the mean and the 95 % limits.</summary>
internal static class CuffPopulationReport
{
    private const double LimitInSds = 1.96;

    public static Report Create(PopulationDocument document)
    {
        var methods = document.Methods.ToNamedValues(document.Recommended);
        var subtitle = CuffMessages.Population(
            document.Count, document.NoiseMmHg, document.Movement ? CuffMessages.OneMovement : CuffMessages.NoMovement,
            document.Seed);
        var table = new ReportTable(
            "",
            Axis.FromLabels(
                "", LabelMessages.Readings, LabelMessages.Systolic, LabelMessages.Sd, LabelMessages.Absolute,
                LabelMessages.Diastolic, LabelMessages.Sd, LabelMessages.Absolute),
            [.. methods.Select(Message[] (entry) =>
                [entry.Name, Format(entry.Value.Readings), .. FormatCells(entry.Value.Systolic),
                    .. FormatCells(entry.Value.Diastolic)])])
        { Notes = [CuffMessages.ModelAdvantage] };
        var charts = methods.SelectMany((method, row) => new[]
        {
            CreateErrorChart(
                document, row, method.Name + ", " + CuffMessages.Systolic, method.Value.Systolic,
                read => read.SystolicMmHg),
            CreateErrorChart(
                document, row, method.Name + ", " + CuffMessages.Diastolic, method.Value.Diastolic,
                read => read.DiastolicMmHg),
        }).ToList();

        // All charts have the same limits, so that the methods are comparable.
        var extent = 1.1 * charts.SelectMany(chart => chart.Traces).SelectMany(trace => trace.Y).Where(double.IsFinite)
            .DefaultIfEmpty(1).Max(Math.Abs);
        return new Report(
            CuffMessages.PopulationTitle, subtitle, true,
            charts.Select(chart => chart with { Y = chart.Y with { Limits = (-extent, extent) } }), table)
        { Caution = document.Caution, Layout = new(2, 560, 290, subtitle + ". " + document.Caution) };
    }

    private static Message[] FormatCells(Agreement errors) =>
    [
        FormatSigned(errors.MeanErrorMmHg, 1), FormatFixed(errors.SdMmHg, 1),
        FormatFixed(errors.MeanAbsoluteErrorMmHg, 1),
    ];

    private static Chart CreateErrorChart(
        PopulationDocument document, int row, Message name, Agreement errors, Func<RoundedPressure, double?> mmHg)
    {
        var pairs = from subject in document.Subjects
                    let read = mmHg(subject.Methods.ToNamedValues(subject.Recommended)[row].Value)
                    where read is not null
                    select (Read: read.Value, True: mmHg(subject.Truth)!.Value);
        var points =
            Trace.FromItems("", pairs, pair => ((pair.Read + pair.True) / 2, pair.Read - pair.True), Trace.Series[row]);
        double[] ends = points.X.Count > 0 ? [points.X.Min(), points.X.Max()] : [];
        return new Chart(
            name + ": " + FormatSigned(errors.MeanErrorMmHg, 1) + " ± " + FormatFixed(errors.SdMmHg, 1) + " mmHg",
            new(CuffMessages.MeanOfReadingAndTruth, "mmHg"), new(CuffMessages.ReadingLessTruth, "mmHg"),
            [points with { Style = StrokeStyle.Points, Weight = 0.8f }, CreateLevelTrace(-LimitInSds),
                CreateLevelTrace(0), CreateLevelTrace(LimitInSds)]);

        Trace CreateLevelTrace(double sds) => Trace.FromItems(
            "", ends, x => (x, errors.MeanErrorMmHg + sds * errors.SdMmHg), ChartColor.Text)
            with
        { Style = sds == 0 ? StrokeStyle.Solid : StrokeStyle.Dashed, Weight = 0.6f };
    }
}

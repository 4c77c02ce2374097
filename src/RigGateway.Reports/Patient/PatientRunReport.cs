using RigGateway.Models.Patient;
using RigGateway.Reports.Rendering;

namespace RigGateway.Reports.Patient;

internal static class PatientRunReport
{
    public static Report Create(PatientRun run)
    {
        (Message Title, PatientWindow Window)[] columns = run.Before is null
            ? [(LabelMessages.Rest, run.After)]
            : [(LabelMessages.Before, run.Before), (LabelMessages.After, run.After)];
        var headings = from column in columns
                       let range = PatientDocument.GetTimeRange(column.Window)
                       select Message.Concat($"{column.Title}, {range.From}-{range.To} s");
        var table = new ReportTable(
            "", Axis.FromLabels(["", .. headings]),
            [.. PatientDocument.Vitals.Select(vital => vital.CreateRow(columns.Select(column => column.Window)))]);
        return new Report(
            PatientMessages.VirtualPatient, Message.Concat($"{PatientDocument.GetTimeRange(run.After).To} s"), true,
            CreateCharts(run), table)
        { Warnings = run.LocalizedWarnings, Layout = new(2, 680, 340) };
    }

    public static Report Create(IEnumerable<PatientParameter> parameters) => new(
        PatientMessages.ParametersTitle, "", false, [],
        new ReportTable(
            "",
            [
                new(LabelMessages.Name), new(LabelMessages.AtRest) { IsText = true },
                new(LabelMessages.Range) { IsText = true },
            ],
            [.. parameters.Select(Message[] (item) =>
            [
                item.Name, Message.Concat($"{item.Default.RoundToFigures(6)} {item.LocalizedUnit}"),
                PatientMessages.Range(item.Min, item.Max),
            ])]));

    /// <summary>The trends of a run on the left, and the waveforms before and after on the right.</summary>
    private static IEnumerable<Chart> CreateCharts(PatientRun run)
    {
        var traces = new PatientTraces(run);
        var trend = traces.Trend;
        yield return CreateTrendChart(PatientMessages.AorticPressureTitle, Axis.Pressure,
            (LabelMessages.Systolic, trend.SystolicMmHg), (LabelMessages.Mean, trend.MeanMmHg),
            (LabelMessages.Diastolic, trend.DiastolicMmHg));
        yield return CreateComparisonChart(PatientMessages.AorticBeatTitle, Axis.Time, Axis.Pressure, waveforms =>
            (waveforms.Beat.T, waveforms.Beat.AortaMmHg));
        yield return CreateTrendChart(LabelMessages.HeartRate, new(PatientMessages.EachBeat, "bpm"), ("", trend.Bpm));
        yield return CreateComparisonChart(LabelMessages.LeftVentricle, new(LabelMessages.Volume, "mL"), Axis.Pressure,
            waveforms => (waveforms.Beat.LeftVentricleMl, waveforms.Beat.LeftVentricleMmHg));
        yield return CreateTrendChart(
            PatientMessages.ArterialGases, Axis.Pressure, ("PaO2", trend.Pao2MmHg), ("PaCO2", trend.Paco2MmHg));
        yield return CreateComparisonChart(
            LabelMessages.Breathing, Axis.Time, new(LabelMessages.LungVolume, "L"),
            waveforms => (waveforms.Breathing.T, waveforms.Breathing.LungVolumeL));

        Chart CreateTrendChart(Message title, Axis y, params (Message Name, double[] Values)[] series)
        {
            var values = series.SelectMany(item => item.Values);
            var start = Trace.FromItems(
                "", traces.Before is null ? [] : new[] { values.Min(), values.Max() },
                value => (PatientExperiment.InterventionTime, value), ChartColor.Muted);
            return new Chart(title, Axis.Time, y,
            [
                .. series.Select((item, i) => new Trace(item.Name, trend.T, item.Values, Trace.Series[i])),
                start with { Style = StrokeStyle.Dashed, Weight = 0.6f },
            ]);
        }

        Chart CreateComparisonChart(Message title, Axis x, Axis y, Func<Waveforms, (double[] X, double[] Y)> curve)
        {
            var after = new Trace(LabelMessages.After, curve(traces.After).X, curve(traces.After).Y, ChartColor.B);

            // The earlier trace is wide and faint, so that it is visible where the two coincide.
            return new Chart(title, x, y, traces.Before is not { } before ? [after] :
            [
                new(LabelMessages.Before, curve(before).X, curve(before).Y, ChartColor.Muted)
                { Faint = true, Weight = 2.2f },
                after,
            ]);
        }
    }
}

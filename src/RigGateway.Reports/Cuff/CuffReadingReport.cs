using RigGateway.Files.Writers;
using RigGateway.Reports.Rendering;
using static RigGateway.Numbers;

namespace RigGateway.Reports.Cuff;

internal static class CuffReadingReport
{
    private static readonly Axis[] Columns =
        Axis.FromLabels(LabelMessages.Systolic, LabelMessages.Diastolic, LabelMessages.Mean);

    public static Report Create(CuffDocument document, CuffMeasurement measurement, CuffSettings settings)
    {
        var cuff = measurement.Cuff;
        ReportTable[] tables = document.Refusal is not null ? []
            : document.Deflations.Count > 1 ? [CreateReadingTable(document), CreateDeflationTable(document.Deflations)]
            : [CreateReadingTable(document)];
        return new Report(
            FormatTitle(document), "", document.Simulated, CreateCharts(document, measurement, settings), tables)
        {
            Warnings = document.Warnings,
            Caution = document.Caution,
            Layout = new(1, 1000, 320, document.Caution, CuffMessages.SimulatedMark),
            Csv = OutputTable.Create(
                "Samples", Enumerable.Range(0, cuff.Count),
                ("time_s", 6, row => cuff.GetTime(row)),
                ("cuff_mmHg", 4, row => cuff.Values[row]),
                ("arterial_mmHg", 4, row => measurement.Arterial?.GetValueAt(cuff.GetTime(row))),
                ("simulated", 0, _ => measurement.Simulated ? 1 : 0)),
        };
    }

    private static Message FormatTitle(CuffDocument document) =>
        (document.Refusal is null
            ? CuffMessages.Reading(document.SystolicMmHg, document.DiastolicMmHg, document.Bpm)
            : CuffMessages.NoReadingTitle)
        + ", " + document switch
        {
            { Source: CuffSource.CuffRecording, Simulated: true } =>
                CuffMessages.FromSimulatedDeflation(document.FromS, document.ToS),
            { Source: CuffSource.CuffRecording } => CuffMessages.FromDeflation(document.FromS, document.ToS),
            { Source: CuffSource.TestWave } => CuffMessages.OnTestWave,
            { ArterySimulated: true } => CuffMessages.OnSimulatedPressure,
            _ => CuffMessages.OnRecordedPressure,
        };

    /// <summary>Each method's reading, and then the truth if it is known.</summary>
    private static IEnumerable<MethodRow> GetRows(CuffDocument document)
    {
        var rows = document.Methods.ToNamedValues(document.Recommended).Zip(
            document.LeftOut.ToNamedValues([]),
            (method, leftOut) => new MethodRow(method.Name, method.Value, leftOut.Value));
        var name = document is { Source: CuffSource.CuffRecording, Simulated: false }
            ? CuffMessages.ArterialLine
            : CuffMessages.Truth;
        return document.Truth is { } truth ? rows.Append(new MethodRow(name, truth, [])) : rows;
    }

    private static ReportTable CreateReadingTable(CuffDocument document) => new(
        "",
        [
            new("mmHg"), .. Columns, new(document.Truth is null ? Message.Empty : LabelMessages.Error),
            new("") { IsText = true },
        ],
        [.. GetRows(document).Select(Message[] (row, index) =>
        [
            row.Name, .. FormatCells(row.Read),
            document.Truth is { } truth && index < 4 ? FormatError(row.Read, truth) : Message.Empty,
            row.Mark,
        ])]);

    private static Message FormatError(RoundedPressure read, RoundedPressure truth) =>
        FormatSigned(read.SystolicMmHg - truth.SystolicMmHg, 1) + "/"
        + FormatSigned(read.DiastolicMmHg - truth.DiastolicMmHg, 1);

    private static ReportTable CreateDeflationTable(IReadOnlyList<DeflationDocument> deflations) => new(
        "",
        [new(LabelMessages.Deflation), .. Columns, new("") { IsText = true }],
        [.. deflations.Select(Message[] (item) =>
        [
            CuffMessages.TimeRange(item.FromS, item.ToS), .. FormatCells(item.Recommended),
            item.Refusal?.LocalizedMessage ?? Message.Join(" ", item.Warnings),
        ])]);

    private static Message[] FormatCells(RoundedPressure read) =>
        [FormatFixed(read.SystolicMmHg, 1), FormatFixed(read.DiastolicMmHg, 1), FormatFixed(read.MeanMmHg, 1)];

    private static IEnumerable<Chart> CreateCharts(
        CuffDocument document, CuffMeasurement measurement, CuffSettings settings)
    {
        var traces = new CuffTraces(measurement, settings);
        var time = Axis.Time with { Limits = traces.Cuff.X is [var first, .., var last] ? (first, last) : null };
        yield return new(FormatTitle(document), time, Axis.Pressure,
        [
            new(LabelMessages.Artery, traces.Arterial?.X ?? [], traces.Arterial?.Y ?? [], ChartColor.Pressure)
            { Faint = true, Weight = 0.6f },
            new(LabelMessages.Cuff, traces.Cuff.X, traces.Cuff.Y, ChartColor.A),
        ]);
        yield return new(CuffMessages.OscillationTitle, time, new(LabelMessages.Oscillation, "mmHg"),
            [new("", traces.Oscillation.X, traces.Oscillation.Y, ChartColor.A) { Weight = 0.6f },
                .. CreatePulseTraces(pulse => pulse.T)])
        { Legend = traces.Pulses.Any(pulse => pulse.Disturbed) };

        // The readings lie in rows above the envelope.
        var top = traces.Pulses.Where(pulse => !pulse.Disturbed).Select(pulse => pulse.HeightMmHg)
            .Concat(traces.Envelope.Y).DefaultIfEmpty(1).Max();
        var readings = GetRows(document).Index().Where(item => item.Item.Read.SystolicMmHg is not null).Select(item =>
            CreateReadingTrace(item.Item, top * (1.6 - 0.12 * item.Index), item.Index));
        yield return new(
            CuffMessages.EnvelopeTitle, new(LabelMessages.CuffPressure, "mmHg"),
            new(LabelMessages.Pulse, "mmHg") { Limits = (0, 1.7 * top) },
            [
                .. CreatePulseTraces(pulse => pulse.CuffMmHg),
                new("", traces.Envelope.X, traces.Envelope.Y, ChartColor.A), .. readings,
            ]);
        if (document.Source != CuffSource.CuffRecording)
        {
            yield return new(
                CuffMessages.ArteryTitle, new(LabelMessages.ArteryLessCuff, "mmHg"),
                new(LabelMessages.Volume, "mL"),
                [.. traces.Arteries.Select((artery, i) => new Trace(
                    artery.InUse ? CuffMessages.UnderTheCuff(GetArteryLabel(artery)) : GetArteryLabel(artery),
                    artery.X, artery.Y, Trace.Series[i],
                    artery.InUse ? StrokeStyle.Solid : StrokeStyle.Dashed))]);
        }

        IEnumerable<Trace> CreatePulseTraces(Func<CuffPulse, double> x) =>
            from pulses in traces.Pulses.GroupBy(pulse => pulse.Disturbed)
            let points = Trace.FromItems("", pulses, pulse => (x(pulse), pulse.HeightMmHg), ChartColor.Muted)
            select pulses.Key
                ? points with { Label = CuffMessages.Disturbed, Color = ChartColor.B, Style = StrokeStyle.Crosses }
                : points with { Style = StrokeStyle.Points, Weight = 0.7f };
    }

    private static CatalogMessage GetArteryLabel(ArteryCurve artery) => artery.Name switch
    {
        "normal" => CuffMessages.ArteryNormal,
        "stiff" => CuffMessages.ArteryStiff,
        "compliant" => CuffMessages.ArteryCompliant,
        "greater-distension" => CuffMessages.ArteryGreaterDistension,
        _ => CuffMessages.ArteryAdjusted,
    };

    private static Trace CreateReadingTrace(MethodRow row, double height, int index) =>
        new("", [row.Read.DiastolicMmHg!.Value, row.Read.SystolicMmHg!.Value], [height, height], Trace.Series[index])
        {
            Tag = Message.Join(
                ", ", Message.Concat($"{row.Name} {row.Read.SystolicMmHg:0}/{row.Read.DiastolicMmHg:0}"),
                row.LeftOut is [] ? null : CuffMessages.LeftOut),
        };

    private sealed record MethodRow(Message Name, RoundedPressure Read, string[] LeftOut)
    {
        public Message Mark => LeftOut is [] ? Message.Empty : CuffMessages.LeftOutOfBlend(Message.JoinWithAnd(
            LeftOut.Select(component => component switch
            {
                "systolic" => CuffMessages.Systolic,
                "diastolic" => CuffMessages.Diastolic,
                _ => CuffMessages.Mean,
            })));
    }
}

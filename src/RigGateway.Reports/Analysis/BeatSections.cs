using RigGateway.Models.Analysis;
using RigGateway.Models.Signals;
using RigGateway.Reports.Rendering;
using static RigGateway.Numbers;

namespace RigGateway.Reports.Analysis;

internal static class BeatSections
{
    private const int MaxRowCount = 300;
    private const int MaxPointCount = 1500;

    public static double[] GetTimes(this AveragedBeat beat) =>
        [.. beat.PressureMmHg.Select((_, i) => i * beat.Interval)];

    /// <summary>Appends a period's first point, which closes a loop.</summary>
    public static double[] CloseLoop(this IReadOnlyList<double> period) => [.. period, period[0]];

    public static ReportSection? CreateAveragedSection(ArterialAnalysis analysis, FlowPosition? position)
    {
        if (analysis.AveragedBeat is not { } beat)
        {
            return null;
        }

        var times = beat.GetTimes();
        var name = position == FlowPosition.Outflow ? LabelMessages.Outflow : LabelMessages.Inflow;
        List<Chart> charts =
            [new(LabelMessages.Pressure, Axis.Time, Axis.Pressure,
                [new(LabelMessages.Pressure, times, beat.PressureMmHg, ChartColor.Pressure)])];
        if (beat.FlowMlPerS is { } flow)
        {
            Trace[] derived = beat.DerivedInflowMlPerS is { } inflow
                ? [new(LabelMessages.InflowDerived, times, inflow, ChartColor.Volume, StrokeStyle.Dashed)]
                : [];
            charts.Add(new(
                derived is [] ? name : LabelMessages.Flow, Axis.Time, Axis.Flow,
                [new(name, times, flow, ChartColor.Flow), .. derived]));
            charts.Add(new(
                ReportMessages.PressureFlowLoop, Axis.Flow with { Label = name }, Axis.Pressure,
                [new(LabelMessages.Loop, flow.CloseLoop(), beat.PressureMmHg.CloseLoop(), ChartColor.Volume)],
                Loop: true));
        }

        return new ReportSection(
            ReportMessages.AveragedBeat, ReportMessages.AveragedBeatText(ReportMessages.BeatCount(beat.Count)), charts,
            []);
    }

    public static ReportSection? CreateTableSection(ArterialAnalysis analysis)
    {
        if (analysis.Beats?.Table is not { Count: > 0 } beats)
        {
            return null;
        }

        var table = new ReportTable(
            ReportMessages.TableOfBeats,
            [
                new(LabelMessages.Onset, "s"), new(LabelMessages.Period, "s"), new(LabelMessages.Systolic, "mmHg"),
                new(LabelMessages.Diastolic, "mmHg"), new(LabelMessages.Mean, "mmHg"), new(LabelMessages.Pulse, "mmHg"),
                new(LabelMessages.MaxDpDt, "mmHg/s"), new(LabelMessages.Notch, "mmHg"),
                new(LabelMessages.Ejection, "s"), new(LabelMessages.Stroke, "mL"),
            ],
            [.. beats.Take(MaxRowCount).Select(CreateRow)])
        {
            Folded = true,
            Notes = beats.Count > MaxRowCount ? [ReportMessages.FirstBeats(MaxRowCount, beats.Count)] : [],
        };

        var groups = beats.Chunk((beats.Count + MaxPointCount - 1) / MaxPointCount).ToList();
        var bpm = analysis.Beats.Bpm ?? 60;
        Chart[] charts =
        [
            new(ReportMessages.PressureOfEachBeat, Axis.Time, Axis.Pressure,
            [
                CreateTrend(LabelMessages.Systolic, beat => beat.SystolicMmHg, ChartColor.Pressure, StrokeStyle.Solid),
                CreateTrend(LabelMessages.Mean, beat => beat.MeanMmHg, ChartColor.Text, StrokeStyle.Dotted),
                CreateTrend(LabelMessages.Diastolic, beat => beat.DiastolicMmHg, ChartColor.A, StrokeStyle.Dashed),
            ], Timeline: true),
            new(ReportMessages.RateOfEachBeat, Axis.Time,
                new(LabelMessages.Rate, "bpm") { Include = [bpm - 5, bpm + 5] },
                [CreateTrend(LabelMessages.Rate, beat => 60 / beat.Period, ChartColor.C, StrokeStyle.Solid)],
                Timeline: true),
        ];
        return new ReportSection(
            ReportMessages.BeatByBeat,
            Message.Join(
                " ", ReportMessages.BeatTableText,
                groups[0].Length > 1 ? ReportMessages.BeatsPerPoint(groups[0].Length) : null),
            analysis.Beats.Count > 1 ? charts : [],
            [table]);

        // The trace has a gap wherever a second or more has no beat.
        Trace CreateTrend(Message label, Func<BeatRow, double> value, ChartColor color, StrokeStyle style)
        {
            var points = groups.SelectMany((group, i) => (IEnumerable<(double X, double Y)>)
            [
                .. i > 0 && groups[i - 1][^1] is var last && group[0].Onset > last.Onset + last.Period + 1
                    ? [(last.Onset + last.Period, double.NaN)] : Array.Empty<(double, double)>(),
                (group[0].Onset, group.Where(beat => beat.Usable).Select(value).DefaultIfEmpty(double.NaN).Average()),
            ]).ToList();
            var trace = Trace.FromItems(label, points, point => (point.X, Math.Round(point.Y, 1)), color);
            return trace with { Style = style };
        }
    }

    private static Message[] CreateRow(BeatRow beat) =>
    [
        Message.Join(", ", FormatFixed(beat.Onset, 2), beat.Usable ? null : ReportMessages.Unusable),
        FormatFixed(beat.Period, 3), FormatFixed(beat.SystolicMmHg, 1),
        FormatFixed(beat.DiastolicMmHg, 1), FormatFixed(beat.MeanMmHg, 1), FormatFixed(beat.PulseMmHg, 1),
        FormatFixed(beat.MaxSlopeMmHgPerS, 0), FormatFixed(beat.NotchMmHg, 1), FormatFixed(beat.EjectionTime, 3),
        FormatFixed(beat.StrokeMl, 1),
    ];
}

using MathNet.Numerics;
using RigGateway.Files.Writers;
using RigGateway.Models.Analysis;
using RigGateway.Models.Windkessels;
using RigGateway.Reports.Rendering;
using static RigGateway.Numbers;

namespace RigGateway.Reports.Windkessels;

/// <summary>A simulation in medical, SI and CGS units, and its curves beside its model's Bode plot.</summary>
internal static class SimulationReport
{
    private const int RowsPerBeat = 500;

    private static readonly Axis Unit = new("") { IsText = true };

    public static Report Create(Simulation simulation, SimulationResult result)
    {
        var title = SimulationMessages.Title(result.Model.ToKebabCase(), result.Bpm, result.Duty);
        var beat = result.Cycles is { } cycles
            ? SimulationMessages.TransientBeat(cycles, result.P0MmHg)
            : SimulationMessages.SettledBeat;
        var charts = CreateCharts(simulation, result, SimulationMessages.ChartTitle(title, beat));
        return new Report(title, beat, true, charts, CreateTable(result))
        {
            Layout = new(2, 640, 340),

            // Whole beats, uniformly sampled, so that a settled beat repeats without a discontinuity.
            Csv = OutputTable.Create(
                "Samples",
                Enumerable.Range(0, RowsPerBeat * simulation.Cycles)
                    .Select(row => row * simulation.Inflow.Period / RowsPerBeat),
                ("time_s", 7, time => time),
                ("pressure_mmHg", 4, time => simulation.GetPressureAt(time)),
                ("flow_mL_s", 4, time => simulation.Inflow.At(time)),
                ("outflow_mL_s", 4, time => simulation.GetOutflowAt(time)),
                ("simulated", 0, _ => 1)),
        };
    }

    private static ReportTable CreateTable(SimulationResult result)
    {
        Message[]?[] rows =
        [
            CreateRow(LabelMessages.Systolic, result.SystolicMmHg, PhysicalQuantity.Pressure, decimals: 2),
            CreateRow(LabelMessages.Diastolic, result.DiastolicMmHg, PhysicalQuantity.Pressure, decimals: 2),
            CreateRow(LabelMessages.Mean, result.MeanMmHg, PhysicalQuantity.Pressure, decimals: 2),
            CreateRow(LabelMessages.Pulse, result.PulseMmHg, PhysicalQuantity.Pressure, decimals: 2),
            [LabelMessages.Output, FormatFixed(result.CardiacOutputLMin, 3), "L/min",
                .. FormatConversions(result.CardiacOutputLMin * 1000 / 60, PhysicalQuantity.Flow)],
            CreateRow(LabelMessages.Stroke, result.StrokeMl, PhysicalQuantity.Volume, decimals: 2),
            ["τ = RC", FormatSignificant(result.TauS, 4), "s"],
            CreateRow(SimulationMessages.ImpedanceAt(result.Impedance.FrequencyHz.RoundToFigures(3)),
                result.Impedance.Modulus,
                PhysicalQuantity.Resistance),
            [SimulationMessages.ImpedancePhase, FormatFixed(result.Impedance.PhaseDeg, 1), "°"],
            [],
            CreateRow(LabelMessages.PeakFlow, result.PeakFlow, PhysicalQuantity.Flow),
            CreateRow("R", result.R, PhysicalQuantity.Resistance),
            CreateRow("C", result.C, PhysicalQuantity.Compliance),
            CreateRow("Zc", result.Zc, PhysicalQuantity.Resistance),
            CreateRow("L", result.L, PhysicalQuantity.Inertance),
            CreateRow(LabelMessages.Floor, result.FloorMmHg == 0 ? null : result.FloorMmHg, PhysicalQuantity.Pressure),
        ];
        return new ReportTable(
            "", [new(""), new(SimulationMessages.Medical), Unit, new("SI"), Unit, new("CGS"), Unit],
            [.. rows.OfType<Message[]>()]);
    }

    private static Message[]? CreateRow(Message name, double? value, PhysicalQuantity units, int? decimals = null) =>
        value is not { } medical ? null :
        [
            name, decimals is { } digits ? FormatFixed(medical, digits) : FormatSignificant(medical, 4),
            units.GetSymbol(UnitSystem.Medical), .. FormatConversions(medical, units),
        ];

    private static IEnumerable<Message> FormatConversions(double medical, PhysicalQuantity units) =>
        new[] { UnitSystem.Si, UnitSystem.Cgs }.SelectMany(IEnumerable<Message> (system) =>
            [FormatSignificant(units.ConvertValue(medical, system), 4), units.GetSymbol(system)]);

    private static IEnumerable<Chart> CreateCharts(Simulation simulation, SimulationResult result, Message title)
    {
        var beats = result.Cycles ?? 2;
        var times = simulation.GetTimes(Math.Clamp(8000 / beats, 24, 400), beats);
        double[] pressure = [.. times.Select(simulation.GetPressureAt)];
        double[] inflow = [.. times.Select(simulation.Inflow.At)];
        var spectrum = Generate.LogSpacedMap(200, -2, 2, hz => ImpedancePoint.Create(simulation.Model, hz));
        var harmonics = Trace.FromItems(
            "", Generate.LinearRangeMap(0, 1, 10, n => ImpedancePoint.Create(simulation.Model, n * result.Bpm / 60)),
            z => (z.FrequencyHz, z.Modulus), ChartColor.A);
        var summary = SimulationMessages.PressureSummary(result.SystolicMmHg, result.DiastolicMmHg, result.MeanMmHg);

        yield return new(title, Axis.Time, Axis.Pressure, [new(summary, times, pressure, ChartColor.Pressure)])
        { Legend = true };
        yield return new(
            LabelMessages.InputImpedance, Axis.Frequency with { Log = true }, Axis.Modulus with { Log = true },
            [Trace.FromItems("", spectrum, z => (z.FrequencyHz, z.Modulus), ChartColor.A)]);
        yield return new(SimulationMessages.FlowTitle(result.CardiacOutputLMin, result.StrokeMl),
            Axis.Time, Axis.Flow,
            [
                new(LabelMessages.Inflow, times, inflow, ChartColor.Flow),
                new(LabelMessages.Outflow, times, [.. times.Select(simulation.GetOutflowAt)], ChartColor.B,
                    StrokeStyle.Dashed),
            ]);
        yield return new(SimulationMessages.PhaseTitle, Axis.Frequency with { Log = true }, Axis.Phase,
            [Trace.FromItems("", spectrum, z => (z.FrequencyHz, z.PhaseDeg), ChartColor.A)]);
        yield return new(
            SimulationMessages.PressureAgainstInflow, new(LabelMessages.Inflow, "mL/s"), Axis.Pressure,
            [new("", inflow, pressure, ChartColor.A)]);
        yield return new(SimulationMessages.HarmonicsTitle, Axis.Frequency, Axis.Modulus,
            [harmonics, harmonics with { Style = StrokeStyle.Points }]);
    }
}

using RigGateway.Models.Signals;
using RigGateway.Reports.Windkessels;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Practice;

/// <summary>Two settled beats of a Windkessel, in the form in which the page keeps a capture.</summary>
internal sealed record ModelBeats(
    string Label, BeatCurve Pressure, BeatCurve Flow, IReadOnlyDictionary<string, double> Quantities)
{
    /// <summary>What a question can ask of a model or a capture.</summary>
    public static readonly Dictionary<string, BeatQuantity> Measures = new()
    {
        ["systolic_mmhg"] = new(result => result.SystolicMmHg, beat => beat.SystolicMmHg),
        ["diastolic_mmhg"] = new(result => result.DiastolicMmHg, beat => beat.DiastolicMmHg),
        ["mean_mmhg"] = new(result => result.MeanMmHg, beat => beat.MeanMmHg),
        ["pulse_mmhg"] = new(result => result.PulseMmHg, beat => beat.SystolicMmHg - beat.DiastolicMmHg),
        ["bpm"] = new(result => result.Bpm, beat => beat.Bpm),
        ["flow_l_min"] = new(result => result.CardiacOutputLMin, beat => beat.FlowLMin),
        ["stroke_ml"] = new(result => result.StrokeMl, beat => beat.StrokeMl),
    };

    public static ModelBeats FromFields(BlockFields fields)
    {
        var inputs = SimulationInputs.All.Except([SimulationInputs.Cycles, SimulationInputs.P0])
            .Where(parameter => fields.GetOptional(parameter.Name) is not null)
            .ToDictionary(parameter => parameter, parameter => fields.GetRequired(parameter.Name).GetNumber(parameter));
        var kind = BlockFields.ParseChoice(
            fields.GetRequired("model"), PracticeMessages.TheModel, ["wk2", "wk3", "wk4s", "wk4p"]);
        var simulation = new Simulation(Simulation.ParseKind(kind), inputs);
        var (result, times) = (new SimulationResult(simulation), simulation.GetTimes(pointsPerBeat: 80, beats: 2));
        return new ModelBeats(
            fields.GetOptional("label")?.Text ?? kind,
            BeatCurve.FromFunction(times, simulation.GetPressureAt),
            BeatCurve.FromFunction(times, simulation.Inflow.At),
            Measures.ToDictionary(measure => measure.Key, measure => measure.Value.FromModel(result)));
    }
}

internal sealed record BeatQuantity(Func<SimulationResult, double> FromModel, Func<BeatMessage, double?> FromRig);

internal sealed record BeatCurve(double[] T, double[] V)
{
    public static BeatCurve FromFunction(double[] times, Func<double, double> value) =>
        new([.. times.Select(time => Math.Round(time, 4))], [.. times.Select(time => Math.Round(value(time), 2))]);

    /// <summary>A segment of a signal, with time from its start. It is empty without a signal.</summary>
    public static BeatCurve FromSignal(Signal? signal, double from, double to) => signal?.Slice(from, to) is { } part
        ? FromFunction(
            [.. Enumerable.Range(0, part.Count).Select(i => part.GetTime(i) - from).Where(time => time >= 0)],
            time => part.GetValueAt(from + time))
        : new([], []);
}

using RigGateway.Models.Signals;

namespace RigGateway.Models.Windkessels;

/// <param name="ChamberMmHg">The pressure in the compliance.</param>
/// <param name="BypassMlPerS">The flow through a parallel inertance. Other kinds ignore it.</param>
internal readonly record struct WindkesselState(double ChamberMmHg, double BypassMlPerS)
{
    /// <summary>The state at the first sample of an inflow that has been repeating for ever.</summary>
    public static WindkesselState GetSteadyState(Windkessel model, Signal inflow) => new(
        model.R * new FirstOrderLag(model.TimeConstant, 1 / inflow.RateHz).GetSteadyState(inflow.Values).Value,
        new FirstOrderLag(model.BypassTimeConstant, 1 / inflow.RateHz).GetSteadyState(inflow.Values).Value);
}

/// <summary>A Windkessel's exact step over a fixed time, for an inflow that is linear during it.</summary>
internal readonly struct WindkesselStep(Windkessel model, double seconds)
{
    private readonly FirstOrderLag _chamber = new(model.TimeConstant, seconds);
    private readonly FirstOrderLag _bypass = new(model.BypassTimeConstant, seconds);

    public WindkesselState AdvanceState(WindkesselState state, double flowBefore, double flowAfter) => new(
        _chamber.AdvanceValue(state.ChamberMmHg, model.R * flowBefore, model.R * flowAfter),
        _bypass.AdvanceValue(state.BypassMlPerS, flowBefore, flowAfter));
}

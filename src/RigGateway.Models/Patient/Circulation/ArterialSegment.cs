using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Circulation;

/// <summary>The aorta or the pulmonary artery: an elastic chamber that drains through a column of blood.</summary>
internal sealed record ArterialSegment : ParameterGroup
{
    [Unit("mL/mmHg")] public required double Compliance { get; init; }
    [Unit("mmHg·s/mL")] public required double Resistance { get; init; }
    [Unit("mmHg·s²/mL")] public required double Inertance { get; init; }

    public double GetTransmuralPressure(in State state) => state.Volume / Compliance;

    public State GetRates(in State state, double inflow, double pressureDrop) =>
        new(inflow - state.Outflow, (pressureDrop - Resistance * state.Outflow) / Inertance);

    /// <summary>In mL and mL/s.</summary>
    public readonly record struct State(double Volume, double Outflow);
}

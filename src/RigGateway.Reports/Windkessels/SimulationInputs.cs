namespace RigGateway.Reports.Windkessels;

internal static class SimulationInputs
{
    public static readonly NumberInput Bpm = new("bpm", "Heart rate", "bpm", ApiLimits.Lab.Bpm.Range);
    public static readonly NumberInput Duty =
        new("duty", "The part of a beat that is systole", "", ApiLimits.Lab.Duty.Range);
    public static readonly NumberInput PeakFlow =
        new("peak_flow", "Inflow in mid-systole", "mL/s", ApiLimits.Lab.PeakFlow.Range);
    public static readonly NumberInput R = new("r", "Peripheral resistance", "mmHg·s/mL", ApiLimits.Lab.R.Range);
    public static readonly NumberInput C = new("c", "Compliance", "mL/mmHg", ApiLimits.Lab.C.Range);
    public static readonly NumberInput Zc = new("zc", "Characteristic impedance", "mmHg·s/mL", ApiLimits.Lab.Zc.Range);
    public static readonly NumberInput L = new("l", "Inertance", "mmHg·s²/mL", ApiLimits.Lab.L.Range);

    public static readonly NumberInput Floor =
        new("floor", "Venous pressure, or a rig's pressure at rest", "mmHg", ApiLimits.Lab.Floor.Range);

    public static readonly NumberInput Cycles = new("cycles", "Beats to run from the starting pressure", "", 1, 1, 1000)
    { IsInteger = true, DefaultDescription = "the settled beat" };

    public static readonly NumberInput P0 = new("p0", "Starting pressure", "mmHg", ApiLimits.Lab.P0.Range);

    public static IReadOnlyList<NumberInput> All { get; } = [Bpm, Duty, PeakFlow, R, C, Zc, L, Floor, Cycles, P0];

    public static Dictionary<NumberInput, double> ReadValues(InputValues values) =>
        All.Where(parameter => values.GetText(parameter) is not null).ToDictionary(
            parameter => parameter, values.GetNumber);
}

using RigGateway.Models.Patient.Circulation;
using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;
using RigGateway.Models.Patient.Respiration;

namespace RigGateway.Models.Patient.Control;

/// <summary>The heart, the brain and the muscles open their own arterioles when O2 is short or CO2 is high.</summary>
internal sealed record Autoregulation : ParameterGroup
{
    /// <summary>Keeps a resistance finite however strong the constriction.</summary>
    private const double MinConductance = 0.1;

    [Unit("", Per = "mL/mL", Min = 0, Max = 700)] public double CoronaryOxygenGain { get; init; } = 35;
    [Unit("", Per = "mL/mL", Min = 0, Max = 200)] public double BrainOxygenGain { get; init; } = 10;
    [Unit("", Per = "mL/mL", Min = 0, Max = 600)] public double MuscleOxygenGain { get; init; } = 30;
    [Unit("mL/mL")] public double CoronaryVenousOxygen { get; init; } = 0.11;
    [Unit("mL/mL")] public double BrainVenousOxygen { get; init; } = 0.14;
    [Unit("mL/mL")] public double MuscleVenousOxygen { get; init; } = 0.155;
    [Unit("s")] public double OxygenTime { get; init; } = 10;
    [Unit("mmHg")] public double CoronaryCarbonDioxideWidth { get; init; } = 11.11;
    [Unit("mmHg")] public double MuscleCarbonDioxideWidth { get; init; } = 142.8;
    [Unit("s")] public double CarbonDioxideTime { get; init; } = 20;

    private static double NormalBrainFlow { get; } = GetBrainFlow(Gases.NormalPaCO2);

    /// <summary>Each bed's resistance, with the nerves and its own needs acting on it.</summary>
    public static PerBed<double> GetResistances(SystemicBeds beds, in State state, in Effectors.State nerves) => new(
        beds.Coronary.Resistance * (1 + state.Coronary.CO2) / GetConductance(state.Coronary.O2),
        beds.Brain.Resistance / GetConductance(state.Brain.O2 + state.Brain.CO2),
        (beds.Muscle.Resistance + nerves.MuscleResistance) * (1 + state.Muscle.CO2) / GetConductance(state.Muscle.O2),
        beds.Splanchnic.Resistance + nerves.SplanchnicResistance,
        beds.Extrasplanchnic.Resistance + nerves.ExtrasplanchnicResistance);

    public State GetRates(in State state, in PerBed<Gases> venous, double paCO2)
    {
        var excess = paCO2 - Gases.NormalPaCO2;
        var coronary = new Gases(
            CoronaryOxygenGain * (CoronaryVenousOxygen - venous[BedIndex.Coronary].O2),
            -Math.Tanh(excess / (2 * CoronaryCarbonDioxideWidth)));
        var brain = new Gases(
            BrainOxygenGain * (BrainVenousOxygen - venous[BedIndex.Brain].O2),
            GetBrainFlow(paCO2) / NormalBrainFlow - 1);
        var muscle = new Gases(
            MuscleOxygenGain * (MuscleVenousOxygen - venous[BedIndex.Muscle].O2),
            -Math.Tanh(excess / (2 * MuscleCarbonDioxideWidth)));
        return new State(
            GetLagRates(state.Coronary, coronary), GetLagRates(state.Brain, brain), GetLagRates(state.Muscle, muscle));
    }

    private static double GetConductance(double dilation) => Math.Max(MinConductance, 1 + dilation);

    /// <summary>An empirical curve of cerebral blood flow against PaCO2. Only its ratios are used.</summary>
    private static double GetBrainFlow(double paCO2) => 20.9 + 92.8 / (1 + 10570 * Math.Pow(paCO2, -5.251));

    private Gases GetLagRates(Gases response, Gases target) => new(
        Curves.GetLagRate(response.O2, target.O2, OxygenTime),
        Curves.GetLagRate(response.CO2, target.CO2, CarbonDioxideTime));

    /// <summary>Each bed's responses to the two gases, as pure numbers.</summary>
    public readonly record struct State(Gases Coronary, Gases Brain, Gases Muscle);
}

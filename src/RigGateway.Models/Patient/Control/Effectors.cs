using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Control;

/// <summary>
/// The ten things that the autonomic nerves change: arteriolar and venous tone, contractility and period.
/// </summary>
internal sealed record Effectors : ParameterGroup
{
    [Unit("mmHg·s/mL")] public Effector MuscleResistance { get; init; } = new(2.47, 6);
    [Unit("mmHg·s/mL")] public Effector SplanchnicResistance { get; init; } = new(0.695, 6);
    [Unit("mmHg·s/mL")] public Effector ExtrasplanchnicResistance { get; init; } = new(1.94, 6);
    [Unit("mL")] public Effector MuscleVeins { get; init; } = new(-58.29, 20);
    [Unit("mL")] public Effector SplanchnicVeins { get; init; } = new(-265.4, 20);
    [Unit("mL")] public Effector ExtrasplanchnicVeins { get; init; } = new(-74.21, 20);
    [Unit("mmHg/mL")] public Effector LeftElastance { get; init; } = new(0.475, 8);
    [Unit("mmHg/mL")] public Effector RightElastance { get; init; } = new(0.282, 8);
    [Unit("s")] public Effector SympatheticPeriod { get; init; } = new(-0.13, 2);
    [Unit("s", Per = "spike/s")] public Effector VagalPeriod { get; init; } = new(0.09, 1.5);

    /// <summary>Takes the drive of each sympathetic branch, and the vagal firing.</summary>
    public State GetRates(in State state, double arterioles, double veins, double heart, double vagus) => new(
        MuscleResistance.GetRate(state.MuscleResistance, arterioles),
        SplanchnicResistance.GetRate(state.SplanchnicResistance, arterioles),
        ExtrasplanchnicResistance.GetRate(state.ExtrasplanchnicResistance, arterioles),
        MuscleVeins.GetRate(state.MuscleVeins, veins),
        SplanchnicVeins.GetRate(state.SplanchnicVeins, veins),
        ExtrasplanchnicVeins.GetRate(state.ExtrasplanchnicVeins, veins),
        LeftElastance.GetRate(state.LeftElastance, heart),
        RightElastance.GetRate(state.RightElastance, heart),
        SympatheticPeriod.GetRate(state.SympatheticPeriod, heart),
        VagalPeriod.GetRate(state.VagalPeriod, vagus));

    /// <summary>What each effector adds to its target's own value.</summary>
    public readonly record struct State(
        double MuscleResistance, double SplanchnicResistance, double ExtrasplanchnicResistance, double MuscleVeins,
        double SplanchnicVeins, double ExtrasplanchnicVeins, double LeftElastance, double RightElastance,
        double SympatheticPeriod, double VagalPeriod);
}

/// <summary>A response that follows its drive in proportion, with a lag.</summary>
internal sealed record Effector(
    [property: Unit(null, CanBeZero = true)] double Gain,
    [property: Unit("s")] double ResponseTime) : ParameterGroup
{
    public double GetRate(double response, double drive) => Curves.GetLagRate(response, Gain * drive, ResponseTime);
}

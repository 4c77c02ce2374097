using RigGateway.Models.Patient.Parameters;
using RigGateway.Models.Patient.Respiration;

namespace RigGateway.Models.Patient.Control;

/// <summary>The central and the carotid chemoreceptors each deepen and quicken breathing.</summary>
internal sealed record VentilatoryControl : ParameterGroup
{
    [Unit("cmH2O", Per = "mmHg")] public Effector CentralDepth { get; init; } = new(0.85, 105);
    [Unit("1/min", Per = "mmHg")] public Effector CentralRate { get; init; } = new(0.9, 400);
    [Unit("s", Max = UnitAttribute.MaxDelay)] public double CentralDelay { get; init; } = 8;
    [Unit("cmH2O", Per = "spike/s")] public Effector PeripheralDepth { get; init; } = new(1.31, 83);
    [Unit("1/min", Per = "spike/s")] public Effector PeripheralRate { get; init; } = new(0.8735, 147.78);
    [Unit("s", Max = UnitAttribute.MaxDelay)] public double PeripheralDelay { get; init; } = 7;

    /// <summary>The chemoreceptor firing that leaves breathing as it is.</summary>
    [Unit("spikes/s")] public double NeutralFiring { get; init; } = 3.7;

    public State GetRates(in State state, double paCO2, double chemoreceptorFiring)
    {
        var (central, peripheral) = (paCO2 - Gases.NormalPaCO2, chemoreceptorFiring - NeutralFiring);
        return new State(
            CentralDepth.GetRate(state.CentralDepth, central),
            PeripheralDepth.GetRate(state.PeripheralDepth, peripheral),
            CentralRate.GetRate(state.CentralRate, central),
            PeripheralRate.GetRate(state.PeripheralRate, peripheral));
    }

    /// <summary>What is added to a breath, in cmH2O and in breaths a minute.</summary>
    public readonly record struct State(
        double CentralDepth, double PeripheralDepth, double CentralRate, double PeripheralRate);
}

using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;
using RigGateway.Models.Patient.Respiration;

namespace RigGateway.Models.Patient.Control;

/// <summary>The sympathetic outflow to one target: the arterioles, the veins or the heart.</summary>
internal sealed record SympatheticBranch : ParameterGroup
{
    [Unit("", Max = 0)] public required double BaroreceptorWeight { get; init; }
    [Unit("", Min = 0)] public required double ChemoreceptorWeight { get; init; }
    [Unit("", Min = -4, Max = 4)] public required double StretchWeight { get; init; }
    [Unit("spikes/s", Min = 0)] public required double CentralInhibition { get; init; }
    [Unit("s")] public double Sensitivity { get; init; } = 0.0675;
    [Unit("spikes/s")] public double LeastFiring { get; init; } = 2.1;

    /// <summary>When excitation and inhibition cancel.</summary>
    [Unit("spikes/s")] public double BalancedFiring { get; init; } = 16.11;

    [Unit("spikes/s")] public double MostFiring { get; init; } = 60;

    /// <summary>Below this firing the target does not respond.</summary>
    [Unit("spikes/s")] public double Threshold { get; init; } = 2.66;

    [Unit("s", Max = UnitAttribute.MaxDelay)] public required double Delay { get; init; }

    /// <summary>The most that a lack of oxygen in the brain stem adds to the excitation.</summary>
    [Unit("spikes/s", Min = 0)] public double HypoxiaGain { get; init; } = 6;

    [Unit("mmHg")] public double HypoxiaMidpoint { get; init; } = 30;
    [Unit("mmHg")] public double HypoxiaWidth { get; init; } = 2;
    [Unit("s")] public double HypoxiaTime { get; init; } = 30;
    [Unit("spikes/s", Per = "mmHg", Min = 0, Max = 15)] public required double HypercapniaGain { get; init; }
    [Unit("s")] public double HypercapniaTime { get; init; } = 20;

    public double GetFiring(in State central, in Afferents afferents)
    {
        var excitation = BaroreceptorWeight * afferents.Baroreceptor + ChemoreceptorWeight * afferents.Chemoreceptor
            + StretchWeight * afferents.Stretch - CentralInhibition + central.Hypoxia + central.Hypercapnia;
        return Math.Min(MostFiring, LeastFiring + (BalancedFiring - LeastFiring) * Math.Exp(Sensitivity * excitation));
    }

    /// <summary>The effect on the target of the firing that reaches it, as a pure number.</summary>
    public double GetDrive(double firing) => Math.Log(1 + Curves.ClampPositive(firing - Threshold));

    public State GetRates(in State central, Gases arterialPressure)
    {
        var hypoxia = HypoxiaGain * Curves.ApplySigmoid((HypoxiaMidpoint - arterialPressure.O2) / HypoxiaWidth);
        var hypercapnia = HypercapniaGain * (arterialPressure.CO2 - Gases.NormalPaCO2);
        return new State(
            Curves.GetLagRate(central.Hypoxia, hypoxia, HypoxiaTime),
            Curves.GetLagRate(central.Hypercapnia, hypercapnia, HypercapniaTime));
    }

    /// <summary>The brain stem's own responses to the blood gases, in spikes/s.</summary>
    public readonly record struct State(double Hypoxia, double Hypercapnia);
}

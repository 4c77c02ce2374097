using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;
using RigGateway.Models.Patient.Respiration;

namespace RigGateway.Models.Patient.Control;

/// <summary>Stretch receptors in the carotid sinus, which respond to the pressure and to its rate of change.</summary>
internal sealed record Baroreceptors : ParameterGroup
{
    [Unit("s", Min = 0)] public double LeadTime { get; init; } = 6.37;
    [Unit("s")] public double LagTime { get; init; } = 2.076;
    [Unit("spikes/s", Min = 0)] public double LeastFiring { get; init; } = 2.52;
    [Unit("spikes/s")] public double MostFiring { get; init; } = 47.78;

    /// <summary>The pressure at which firing is half way up.</summary>
    [Unit("mmHg")] public double SetPoint { get; init; } = 92;

    [Unit("mmHg")] public double Width { get; init; } = 11.76;

    /// <param name="adapted">The pressure that the receptors have adapted to, which is their state.</param>
    public double GetFiring(double adapted, double pressure, out double rate)
    {
        rate = Curves.GetLagRate(adapted, pressure, LagTime);
        var sensed = adapted + LeadTime * rate;
        return LeastFiring + (MostFiring - LeastFiring) * Curves.ApplySigmoid((sensed - SetPoint) / Width);
    }
}

/// <summary>The carotid bodies, which respond to low O2 multiplied by high CO2, and to a rise in CO2.</summary>
internal sealed record Chemoreceptors : ParameterGroup
{
    [Unit("", Min = 0)] public double DesaturationGain { get; init; } = 600;
    [Unit("", Min = 0)] public double BasalStimulus { get; init; } = 10.18;
    [Unit("")] public double StimulusCeiling { get; init; } = 200;
    [Unit("mL/mL")] public double CarbonDioxideThreshold { get; init; } = 0.36;
    [Unit("spikes/s")] public double StaticCeiling { get; init; } = 20;
    [Unit("spikes/s")] public double DynamicCeiling { get; init; } = 45;
    [Unit("spikes", Per = "mL/mL", Min = 0)] public double DynamicGain { get; init; } = 600;
    [Unit("s")] public double AdaptationTime { get; init; } = 3.5;
    [Unit("s")] public double ResponseTime { get; init; } = 3.5;

    public State GetRates(in State state, in ArterialBlood blood)
    {
        var rise = Curves.GetLagRate(state.AdaptedCarbonDioxide, blood.Content.CO2, AdaptationTime);
        var stimulus = Curves.ApplySaturation(
            DesaturationGain * (1 - blood.Saturation) + BasalStimulus, StimulusCeiling)
            * Curves.ClampPositive(blood.Content.CO2 - CarbonDioxideThreshold);
        var target = Curves.ApplySaturation(stimulus, StaticCeiling) + Curves.ApplySaturation(
            DynamicGain * rise, DynamicCeiling);
        return new State(rise, Curves.GetLagRate(state.Response, target, ResponseTime));
    }

    /// <summary>A content, and spikes/s before negative values are cut off.</summary>
    public readonly record struct State(double AdaptedCarbonDioxide, double Response);
}

/// <summary>Slowly adapting receptors that respond to the lungs' volume above rest.</summary>
internal sealed record StretchReceptors : ParameterGroup
{
    [Unit("spikes/s", Per = "L", Min = 0)] public double Gain { get; init; } = 11.76;
    [Unit("s")] public double ResponseTime { get; init; } = 2;

    public double GetRate(double firing, double inflation) =>
        Curves.GetLagRate(firing, Gain * Curves.ClampPositive(inflation), ResponseTime);
}

/// <summary>What the three kinds of receptor send to the brain stem, in spikes/s.</summary>
internal readonly record struct Afferents(double Baroreceptor, double Chemoreceptor, double Stretch);

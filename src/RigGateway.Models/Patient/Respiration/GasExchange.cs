using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Respiration;

/// <summary>The dead space and the alveoli. Blood leaves the capillaries in equilibrium with alveolar gas.</summary>
internal sealed record GasExchange : ParameterGroup
{
    private const double MillilitresPerLitre = 1000;

    [Unit("", Min = 0.05, Max = 1)] public double InspiredOxygen { get; init; } = 0.21037;
    [Unit("", Min = 0, Max = 0.15)] public double InspiredCarbonDioxide { get; init; } = 0.000421;
    [Unit("mmHg", Min = 300, Max = 1520)] public double AtmosphericPressure { get; init; } = 760;
    [Unit("mmHg", Min = 0, Max = 70)] public double WaterVapourPressure { get; init; } = 47;

    /// <summary>The volume in the lungs (BTPS) of a unit of dry gas at standard conditions (STPD).</summary>
    [Unit("")] public double BodyVolumeRatio { get; init; } = 1.2103;

    /// <summary>The share of venous blood in the arterial mixture.</summary>
    [Unit("", Min = 0, Max = 0.5)] public double ShuntFraction { get; init; } = 0.017;

    public double DryPressure => AtmosphericPressure - WaterVapourPressure;

    /// <summary>Gives the arterial content, and the uptake by blood in mL/s, which is negative for CO2.</summary>
    public (Gases Arterial, Gases Uptake) ComputeExchange(
        in State state, in Breath breath, in Capillaries blood, BloodChemistry chemistry, out State rates)
    {
        var alveolar = DryPressure * state.Alveoli;
        var o2 = chemistry.Oxygen.GetEquilibrium(alveolar.O2, alveolar.CO2);
        var co2 = chemistry.CarbonDioxide.GetEquilibrium(alveolar.CO2, alveolar.O2);
        var endCapillary = new Gases(o2.Content, co2.Content);
        var uptake = blood.Flow * (endCapillary - blood.VenousContent);

        var inspired = new Gases(InspiredOxygen, InspiredCarbonDioxide);
        var intoDeadSpace = Curves.ClampPositive(breath.MouthFlow) * (inspired - state.DeadSpace)
            + Curves.ClampPositive(-breath.AlveolarFlow) * (state.Alveoli - state.DeadSpace);
        var intoAlveoli = Curves.ClampPositive(breath.AlveolarFlow) * (state.DeadSpace - state.Alveoli)
            - BodyVolumeRatio / MillilitresPerLitre * uptake;

        // What enters is shared between the alveolar air and the capillary blood, where each gas displaces the other.
        var store = BodyVolumeRatio * DryPressure * (1 - ShuntFraction) * blood.Volume / MillilitresPerLitre;
        var own = new Gases(breath.AlveolarVolume + store * o2.OwnSlope, breath.AlveolarVolume + store * co2.OwnSlope);
        var cross = store * new Gases(o2.CrossSlope, co2.CrossSlope);
        var alveolarRates = new Gases(
            intoAlveoli.O2 * own.CO2 - cross.O2 * intoAlveoli.CO2,
            intoAlveoli.CO2 * own.O2 - cross.CO2 * intoAlveoli.O2) / (own.O2 * own.CO2 - cross.O2 * cross.CO2);

        rates = new State(intoDeadSpace / breath.DeadSpace, alveolarRates);
        return ((1 - ShuntFraction) * endCapillary + ShuntFraction * blood.VenousContent, uptake);
    }

    /// <summary>Fractions of dry gas.</summary>
    public readonly record struct State(Gases DeadSpace, Gases Alveoli);

    /// <summary>The blood that meets the alveoli, in mL, mL/s and mL of gas per mL.</summary>
    public readonly record struct Capillaries(double Volume, double Flow, Gases VenousContent);
}

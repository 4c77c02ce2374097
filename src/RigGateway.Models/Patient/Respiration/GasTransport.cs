using RigGateway.Models.Patient.Circulation;
using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Respiration;

/// <summary>
/// Each bed's tissue takes O2 from the blood and gives CO2; its veins drain into the mixed venous blood.
/// </summary>
internal sealed record GasTransport : ParameterGroup
{
    /// <summary>The CO2 made for each unit of O2 used.</summary>
    [Unit("", Min = 0.6, Max = 1.3)] public double RespiratoryQuotient { get; init; } = 0.84;

    [Unit("s", Max = UnitAttribute.MaxDelay)] public double LungToTissueDelay { get; init; } = 18;
    [Unit("s", Max = UnitAttribute.MaxDelay)] public double VeinToLungDelay { get; init; } = 10;

    public State GetRates(
        in State state, Gases arterial, in PerBed<VascularBed> beds, in SystemicCirculation.State volumes,
        in SystemicCirculation.SystemicFlows flows)
    {
        var rates = default(State);
        for (var bed = 0; bed < BedIndex.Count; bed++)
        {
            var (tissue, veins, flow) =
                (state.Tissue[bed], state.Veins[bed], Curves.ClampPositive(flows.Perfusion[bed]));
            var metabolism = beds[bed].OxygenUse / 60 * new Gases(-1, RespiratoryQuotient);
            var change = (flow * (arterial - tissue) + metabolism)
                / (beds[bed].TissueVolume + beds[bed].GetArteriolarVolume(flows.ArteriolarPressure));

            // Tissue that has run out of oxygen can use no more than arrives.
            rates.Tissue[bed] = tissue.O2 > 0 ? change : change with { O2 = Curves.ClampPositive(change.O2) };
            rates.Veins[bed] = flow / volumes.Veins[bed] * (tissue - veins);
            rates.MixedVenous += flows.Drainage[bed] / volumes.ThoracicVeins * (veins - state.MixedVenous);
        }

        return rates;
    }

    /// <summary>Contents, in mL of gas per mL.</summary>
    public struct State
    {
        public PerBed<Gases> Tissue;
        public PerBed<Gases> Veins;
        public Gases MixedVenous;
    }
}

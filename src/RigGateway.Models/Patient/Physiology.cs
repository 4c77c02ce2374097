using RigGateway.Models.Patient.Circulation;
using RigGateway.Models.Patient.Control;
using RigGateway.Models.Patient.Parameters;
using RigGateway.Models.Patient.Respiration;

namespace RigGateway.Models.Patient;

/// <summary>
/// Every organ of a resting adult, each a record of its parameters with its equations. The model is that of Ursino and
/// Magosso as joined by Albanese et al. (2016) and Cheng et al. (2016), with the values of Thrash (2024).
/// </summary>
internal sealed record Physiology : ParameterGroup
{
    /// <summary>The one value fitted to the published resting pressures.</summary>
    [Unit("mL", Min = 3900, Max = 6500)] public double BloodVolume { get; init; } = 5200;

    public Heart Heart { get; init; } = new();

    public SystemicCirculation Systemic { get; init; } = new();

    public PulmonaryCirculation Pulmonary { get; init; } = new();

    public RespiratoryMuscles Breathing { get; init; } = new();

    public LungMechanics Lungs { get; init; } = new();

    public GasExchange GasExchange { get; init; } = new();

    public BloodChemistry Blood { get; init; } = new();

    public GasTransport GasTransport { get; init; } = new();

    public AutonomicNerves Nerves { get; init; } = new();

    public Autoregulation Autoregulation { get; init; } = new();

    public VentilatoryControl Ventilation { get; init; } = new();

    /// <summary>Joins the heart and the two circulations into one loop.</summary>
    public void ComputeCirculation(
        in BloodState blood, in CirculatoryLoad load, double activation, out BloodFlow flow, out BloodState rates)
    {
        var chest = load.ThoracicPressure;
        var left = flow.LeftHeart = new HeartSide(
            Heart.LeftAtrium,
            Heart.LeftVentricle,
            blood.LeftHeart,
            new Contraction(activation, load.LeftElastance, chest),
            Systemic.Aorta.GetTransmuralPressure(blood.Systemic.Aorta));
        var right = flow.RightHeart = new HeartSide(
            Heart.RightAtrium,
            Heart.RightVentricle,
            blood.RightHeart,
            new Contraction(activation, load.RightElastance, chest),
            chest + Pulmonary.Artery.GetTransmuralPressure(blood.Pulmonary.Artery));

        Systemic.ComputeFlows(
            blood.Systemic, load, left.Outflow, right.AtrialPressure, out flow.Systemic, out rates.Systemic);
        flow.Pulmonary =
            Pulmonary.ComputeFlows(blood.Pulmonary, chest, right.Outflow, left.AtrialPressure, out rates.Pulmonary);
        rates.LeftHeart = left.GetRates(flow.Pulmonary.VenousReturn);
        rates.RightHeart = right.GetRates(flow.Systemic.VenousReturn);
    }
}

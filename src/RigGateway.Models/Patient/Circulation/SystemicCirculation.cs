using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Circulation;

/// <summary>From the aortic valve, through five beds and the venae cavae, to the right atrium.</summary>
internal sealed record SystemicCirculation : ParameterGroup
{
    public ArterialSegment Aorta { get; init; } = new() { Compliance = 0.28, Resistance = 0.06, Inertance = 0.00022 };

    public SystemicBeds Beds { get; init; } = new();

    public ThoracicVeins ThoracicVeins { get; init; } = new();

    public void ComputeFlows(
        in State state, in CirculatoryLoad load, double inflow, double atrialPressure, out SystemicFlows flows,
        out State rates)
    {
        (flows, rates) = (default, default);
        flows.AorticPressure = Aorta.GetTransmuralPressure(state.Aorta);
        flows.ArteriolarPressure = Beds.GetArteriolarPressure(state.Arterioles);
        flows.VenaCavaPressure = load.ThoracicPressure + ThoracicVeins.GetTransmuralPressure(state.ThoracicVeins);

        var beds = Beds.GetAll();
        var drained = 0.0;
        for (var bed = 0; bed < BedIndex.Count; bed++)
        {
            var venous = beds[bed].GetVenousPressure(state.Veins[bed], load.UnstressedVolumeChange[bed]);
            var perfusion = (flows.ArteriolarPressure - venous) / load.Resistance[bed];
            var drainage = Curves.ClampPositive(venous - flows.VenaCavaPressure) / beds[bed].VenousResistance;
            (flows.Perfusion[bed], flows.Drainage[bed], rates.Veins[bed]) = (perfusion, drainage, perfusion - drainage);
            flows.TotalPerfusion += perfusion;
            drained += drainage;
        }

        flows.VenousReturn =
            ThoracicVeins.GetOutflow(state.ThoracicVeins, flows.VenaCavaPressure - atrialPressure, load.CavalOcclusion);
        rates.Aorta =
            Aorta.GetRates(state.Aorta, inflow - load.BleedRate, flows.AorticPressure - flows.ArteriolarPressure);
        rates.Arterioles = state.Aorta.Outflow - flows.TotalPerfusion;
        rates.ThoracicVeins = drained - flows.VenousReturn;
    }

    /// <summary>Volumes, in mL.</summary>
    public struct State
    {
        public ArterialSegment.State Aorta;
        public double Arterioles;
        public PerBed<double> Veins;
        public double ThoracicVeins;
    }

    /// <summary>In mmHg and mL/s.</summary>
    public struct SystemicFlows
    {
        public double AorticPressure;
        public double ArteriolarPressure;
        public double VenaCavaPressure;

        /// <summary>From the arterioles, through each bed's tissue, into its veins.</summary>
        public PerBed<double> Perfusion;

        /// <summary>From each bed's veins into the venae cavae.</summary>
        public PerBed<double> Drainage;

        public double TotalPerfusion;
        public double VenousReturn;
    }
}

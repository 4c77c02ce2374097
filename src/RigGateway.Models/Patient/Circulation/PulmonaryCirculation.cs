using System.Runtime.CompilerServices;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Circulation;

/// <summary>From the pulmonary valve to the left atrium, past the alveoli or through a shunt beside them.</summary>
internal sealed record PulmonaryCirculation : ParameterGroup
{
    public ArterialSegment Artery { get; init; } = new() { Compliance = 0.76, Resistance = 0.023, Inertance = 0.00018 };

    [Unit("mL/mmHg")] public double CapillaryCompliance { get; init; } = 5.7014;
    [Unit("mL")] public double CapillaryUnstressedVolume { get; init; } = 106.4;
    [Unit("mmHg·s/mL")] public double CapillaryResistance { get; init; } = 0.0909;
    [Unit("mL/mmHg")] public double ShuntCompliance { get; init; } = 0.0986;
    [Unit("mmHg·s/mL")] public double ShuntResistance { get; init; } = 5.2588;
    [Unit("mL/mmHg")] public double VenousCompliance { get; init; } = 25.37;
    [Unit("mL")] public double VenousUnstressedVolume { get; init; } = 105.6;
    [Unit("mmHg·s/mL")] public double VenousResistance { get; init; } = 0.0056;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PulmonaryFlows ComputeFlows(
        in State state, double thoracicPressure, double inflow, double atrialPressure, out State rates)
    {
        var arterial = thoracicPressure + Artery.GetTransmuralPressure(state.Artery);
        var capillary = thoracicPressure
            + (state.Capillaries - CapillaryUnstressedVolume) / (CapillaryCompliance + ShuntCompliance);
        var venous = thoracicPressure + (state.Veins - VenousUnstressedVolume) / VenousCompliance;

        var perfusion = (capillary - venous) / CapillaryResistance;
        var shunted = (capillary - venous) / ShuntResistance;
        var venousReturn = (venous - atrialPressure) / VenousResistance;
        rates = new State(
            Artery.GetRates(state.Artery, inflow, arterial - capillary),
            Capillaries: state.Artery.Outflow - perfusion - shunted,
            Veins: perfusion + shunted - venousReturn);
        return new PulmonaryFlows(arterial, perfusion, venousReturn);
    }

    /// <summary>Volumes, in mL.</summary>
    public readonly record struct State(ArterialSegment.State Artery, double Capillaries, double Veins);

    /// <summary>In mmHg and mL/s. The perfusion is the flow past the alveoli.</summary>
    public readonly record struct PulmonaryFlows(double ArterialPressure, double Perfusion, double VenousReturn);
}

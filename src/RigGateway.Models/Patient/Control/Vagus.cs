using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Control;

/// <summary>The parasympathetic outflow, which slows the heart. Inspiration inhibits it.</summary>
internal sealed record Vagus : ParameterGroup
{
    [Unit("spikes/s", Min = 0)] public double LeastFiring { get; init; } = 3.2;
    [Unit("spikes/s", Min = 0)] public double MostFiring { get; init; } = 6.3;
    [Unit("spikes/s")] public double BaroreceptorMidpoint { get; init; } = 25;
    [Unit("spikes/s")] public double BaroreceptorWidth { get; init; } = 7.06;
    [Unit("", Min = 0)] public double ChemoreceptorWeight { get; init; } = 0.2;
    [Unit("", Max = 0)] public double StretchWeight { get; init; } = -0.103;
    [Unit("spikes/s", Min = 0)] public double CentralDrive { get; init; } = 0.68;
    [Unit("s")] public double Delay { get; init; } = 0.2;

    public double GetFiring(in Afferents afferents)
    {
        var baroreflex = Curves.ApplySigmoid((afferents.Baroreceptor - BaroreceptorMidpoint) / BaroreceptorWidth);
        return Curves.ClampPositive(LeastFiring + (MostFiring - LeastFiring) * baroreflex + CentralDrive
            + ChemoreceptorWeight * afferents.Chemoreceptor + StretchWeight * afferents.Stretch);
    }
}

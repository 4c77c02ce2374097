using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Circulation;

/// <summary>The venae cavae, which collapse as they empty: their pressure falls and their resistance rises.</summary>
internal sealed record ThoracicVeins : ParameterGroup
{
    /// <summary>Above this volume the veins are round, and below it they flatten.</summary>
    [Unit("mL")] public double UnstressedVolume { get; init; } = 130;

    [Unit("mmHg")] public double DistendedPressure { get; init; } = 0.3855;
    [Unit("mmHg/mL")] public double DistendedElastance { get; init; } = 0.15;
    [Unit("mmHg")] public double CollapsedPressure { get; init; } = -5;
    [Unit("mmHg")] public double CollapsedPressureScale { get; init; } = 0.4;
    [Unit("mL")] public double CollapsedVolumeScale { get; init; } = 50;

    /// <summary>Of the suction that keeps the veins from emptying altogether.</summary>
    [Unit("mmHg")] public double EmptyingPressureScale { get; init; } = 2;

    [Unit("mL")] public double EmptyingVolumeScale { get; init; } = 8;
    [Unit("mmHg·s/mL")] public double Resistance { get; init; } = 0.025;

    /// <summary>The resistance added at the full volume. It grows with the square of the narrowing.</summary>
    [Unit("mmHg·s/mL", Min = 0)] public double CollapseResistance { get; init; } = 0.001;

    [Unit("mL")] public double FullVolume { get; init; } = 350;

    public double GetTransmuralPressure(double volume)
    {
        var wall = volume >= UnstressedVolume
            ? DistendedPressure + DistendedElastance * (volume - UnstressedVolume)
            : CollapsedPressure + CollapsedPressureScale * Math.Exp(volume / CollapsedVolumeScale);
        return wall - EmptyingPressureScale / (Math.Exp(volume / EmptyingVolumeScale) - 1);
    }

    public double GetOutflow(double volume, double pressureDrop, double occlusion)
    {
        var narrowing = FullVolume / volume;
        return Curves.ClampPositive(
            pressureDrop) / (CollapseResistance * narrowing * narrowing + Resistance + occlusion);
    }
}

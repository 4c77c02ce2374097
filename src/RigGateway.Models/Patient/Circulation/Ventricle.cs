using System.Runtime.CompilerServices;
using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Circulation;

/// <summary>A chamber that passes between an exponential diastolic curve and a straight end-systolic line.</summary>
internal sealed record Ventricle : ParameterGroup
{
    [Unit("mL", Min = 0)] public required double UnstressedVolume { get; init; }

    /// <summary>The slope of the end-systolic line with no sympathetic drive.</summary>
    [Unit("mmHg/mL")] public required double Elastance { get; init; }

    [Unit("mmHg")] public double DiastolicPressureScale { get; init; } = 1.5;
    [Unit("1/mL", Max = 0.04)] public required double DiastolicStiffness { get; init; }

    /// <summary>The wall's resistance to ejection, for each mmHg that it develops.</summary>
    [Unit("s/mL")] public required double Viscosity { get; init; }

    /// <summary>The transmural pressure that the wall would develop if no blood left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GetIsometricPressure(double volume, double activation, double addedElastance) =>
        activation * (Elastance + addedElastance) * (volume - UnstressedVolume)
        + (1 - activation) * DiastolicPressureScale * (Math.Exp(DiastolicStiffness * volume) - 1);

    /// <summary>Ejects into an artery if it can. The lost pressure is the viscous drop across the wall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Pressure, double Outflow) ComputeEjection(double isometric, double thoracic, double arterial)
    {
        var excess = Curves.ClampPositive(isometric + thoracic - arterial);

        // The floor keeps the resistance of a relaxed wall from vanishing.
        return (isometric + thoracic - excess, excess / (Viscosity * Math.Max(isometric, 1)));
    }
}

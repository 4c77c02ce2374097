using System.Runtime.CompilerServices;

namespace RigGateway.Models.Patient.Circulation;

/// <summary>The blood in an atrium and its ventricle, in mL.</summary>
internal readonly record struct HeartVolumes(double Atrium, double Ventricle);

/// <summary>What the left or the right heart does at an instant, in mmHg and mL/s.</summary>
internal readonly struct HeartSide
{
    // Here and in what it calls, inlining saves the copies of structs that would take a tenth of a run.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HeartSide(
        Atrium atrium, Ventricle ventricle, HeartVolumes volumes, Contraction contraction, double arterialPressure)
    {
        var (activation, addedElastance, thoracicPressure) = contraction;
        IsometricPressure = ventricle.GetIsometricPressure(volumes.Ventricle, activation, addedElastance);
        (VentricularPressure, Outflow) =
            ventricle.ComputeEjection(IsometricPressure, thoracicPressure, arterialPressure);
        AtrialPressure = thoracicPressure + atrium.GetTransmuralPressure(volumes.Atrium);
        Filling = atrium.GetOutflow(AtrialPressure - VentricularPressure);
    }

    public double AtrialPressure { get; }

    public double VentricularPressure { get; }

    public double IsometricPressure { get; }

    /// <summary>Through the mitral or tricuspid valve.</summary>
    public double Filling { get; }

    /// <summary>Through the aortic or pulmonary valve.</summary>
    public double Outflow { get; }

    public HeartVolumes GetRates(double venousReturn) => new(venousReturn - Filling, Filling - Outflow);
}

/// <summary>What squeezes a ventricle: its own wall, strengthened by the nerves, and the chest around it.</summary>
internal readonly record struct Contraction(double Activation, double AddedElastance, double ThoracicPressure);

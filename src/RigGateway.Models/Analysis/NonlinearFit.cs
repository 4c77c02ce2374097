namespace RigGateway.Models.Analysis;

/// <summary>
/// Li's model: a Windkessel whose compliance is C(P) = a·exp(−bP), with P the pressure in that compliance.
/// </summary>
public sealed record NonlinearFit
{
    internal NonlinearFit()
    {
    }

    /// <summary>The compliance at zero pressure, in mL/mmHg.</summary>
    public double A { get; internal init; }

    /// <summary>In 1/mmHg; positive for arteries that stiffen as they fill.</summary>
    public double B { get; internal init; }

    /// <summary>The peripheral resistance, in mmHg·s/mL.</summary>
    public double R { get; internal init; }

    /// <summary>The characteristic impedance, in mmHg·s/mL; null where the linear fit does not determine it.</summary>
    public double? Zc { get; internal init; }

    /// <summary>The inertance, in mmHg·s²/mL; null where the linear fit does not determine it.</summary>
    public double? L { get; internal init; }

    /// <summary>The root mean square of measured less modelled pressure.</summary>
    public double RmsMmHg { get; internal init; }

    /// <summary>The residual of the same model with a constant compliance.</summary>
    public double LinearRmsMmHg { get; internal init; }

    /// <summary>The model's pressure at each point of the averaged beat.</summary>
    public IReadOnlyList<double> PressureMmHg { get; internal init; } = [];

    /// <summary>Its compliance at each point. Against the pressure, it draws the loop.</summary>
    public IReadOnlyList<double> ComplianceMlPerMmHg { get; internal init; } = [];
}

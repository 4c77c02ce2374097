using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>A three-element model as SimVascular's svZeroDSolver takes it, in CGS units.</summary>
public sealed record RcrBoundary
{
    internal RcrBoundary(ParameterSource method, double rp, double c, double rd, double pd) =>
        (Method, Rp, C, Rd, Pd) = (method, rp, c, rd, pd);

    /// <summary>Where the values come from.</summary>
    public ParameterSource Method { get; }

    /// <summary>The proximal resistance, Zc, in dyn·s/cm⁵.</summary>
    public double Rp { get; }

    /// <summary>The compliance, in cm⁵/dyn.</summary>
    public double C { get; }

    /// <summary>The distal resistance, R, in dyn·s/cm⁵.</summary>
    public double Rd { get; }

    /// <summary>The distal pressure, the floor, in dyn/cm².</summary>
    public double Pd { get; }

    /// <summary>From the least-squares model, or failing that the one that rebuilds the pressure best.</summary>
    internal static RcrBoundary? FromBestModel(IEnumerable<Reconstruction> candidates, double floorMmHg) =>
        candidates.Where(candidate => candidate is { Model: WindkesselKind.Wk3, R: not null, C: not null })
            .MinBy(candidate => (candidate.Method != ParameterSource.LeastSquares, candidate.PressureMmHg.Rms))
            is { } best
            ? new RcrBoundary(
                best.Method,
                PhysicalQuantity.Resistance.ConvertValue(best.Zc ?? 0, UnitSystem.Cgs),
                PhysicalQuantity.Compliance.ConvertValue(best.C!.Value, UnitSystem.Cgs),
                PhysicalQuantity.Resistance.ConvertValue(best.R!.Value, UnitSystem.Cgs),
                PhysicalQuantity.Pressure.ConvertValue(floorMmHg, UnitSystem.Cgs))
            : null;
}

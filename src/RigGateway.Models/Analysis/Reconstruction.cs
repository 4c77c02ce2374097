using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>Where a set of parameters comes from.</summary>
public enum ParameterSource
{
    /// <summary>Phelps's first rule: Zc is the smallest modulus.</summary>
    PhelpsMinimum,

    /// <summary>The second: Zc is the mean modulus after that minimum.</summary>
    PhelpsAfterMinimum,

    /// <summary>The third: Zc is the mean modulus up to where the phase turns upward.</summary>
    PhelpsPhaseTurn,

    /// <summary>Phelps's steps with no Zc.</summary>
    PhelpsWk2,

    /// <summary>Shim's method.</summary>
    Shim,

    /// <summary>Least squares on pressure.</summary>
    LeastSquares,
}

/// <summary>Rebuilt less measured, in the unit of the signal.</summary>
public sealed record ReconstructionErrors
{
    internal ReconstructionErrors(double amplitude, double? diastolicMean, double rms) =>
        (Amplitude, DiastolicMean, Rms) = (amplitude, diastolicMean, rms);

    /// <summary>The error of the range from lowest to highest.</summary>
    public double Amplitude { get; }

    /// <summary>The error of the mean from the end of ejection, if the flow shows that.</summary>
    public double? DiastolicMean { get; }

    /// <summary>The root mean square over the beat.</summary>
    public double Rms { get; }

    internal static ReconstructionErrors Create(double[] rebuilt, IReadOnlyList<double> measured, int? ejectionEnd)
    {
        double[] errors = [.. rebuilt.Zip(measured, (left, right) => left - right)];
        return new ReconstructionErrors(
            rebuilt.GetRange() - measured.GetRange(),
            ejectionEnd is { } end ? errors[end..].Average() : null,
            Math.Sqrt(errors.Average(error => error * error)));
    }
}

/// <summary>
/// One method's parameters, and how well they give the averaged beat's pressure from its flow, and back.
/// </summary>
public sealed record Reconstruction
{
    private Reconstruction(ReconstructedBeat rebuilt) =>
        (Rebuilt, PressureMmHg, FlowMlPerS) = (rebuilt, rebuilt.GetPressureErrors(), rebuilt.GetFlowErrors());

    /// <summary>Where the parameters come from.</summary>
    public ParameterSource Method { get; internal init; }

    /// <summary>The model that they belong to.</summary>
    public WindkesselKind Model { get; internal init; }

    /// <summary>The peripheral resistance, in mmHg·s/mL; null if the data do not determine it.</summary>
    public double? R { get; internal init; }

    /// <summary>The compliance, in mL/mmHg; null if the data do not determine it.</summary>
    public double? C { get; internal init; }

    /// <summary>The characteristic impedance, in mmHg·s/mL; null also if the model has none.</summary>
    public double? Zc { get; internal init; }

    /// <summary>The inertance, in mmHg·s²/mL; null also if the model has none.</summary>
    public double? L { get; internal init; }

    /// <summary>The errors of the pressure that is rebuilt from the flow.</summary>
    public ReconstructionErrors PressureMmHg { get; }

    /// <summary>The errors of the flow that is rebuilt from the pressure.</summary>
    public ReconstructionErrors FlowMlPerS { get; }

    /// <summary>
    /// The compliance that rebuilds the pressure best with this R and Zc; null for least squares, or if none is best.
    /// </summary>
    public double? BestC { get; internal init; }

    /// <summary>The root mean square error of the pressure with <see cref="BestC"/>.</summary>
    public double? BestRmsMmHg { get; internal init; }

    internal ReconstructedBeat Rebuilt { get; }

    internal static Reconstruction Create(ParameterSource method, Windkessel model, AveragedBeat beat, double floorMmHg)
    {
        var rebuilt = new ReconstructedBeat(model, beat, floorMmHg);
        var best = method is ParameterSource.LeastSquares ? null : ComplianceOptimizer.FindBestModel(model, beat);
        return new Reconstruction(rebuilt)
        {
            BestC = best?.C,
            BestRmsMmHg = best is null ? null : (rebuilt with { Model = best }).GetPressureErrors().Rms,
            Method = method,
            Model = model.Kind,
            R = model.R,
            C = model.C,
            Zc = model.Kind.HasZc() ? model.Zc : null,
            L = model.Kind.HasL() ? model.L : null,
        };
    }
}

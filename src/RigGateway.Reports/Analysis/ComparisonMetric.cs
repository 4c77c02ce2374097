using RigGateway.Models.Analysis;
using RigGateway.Models.Windkessels;

namespace RigGateway.Reports.Analysis;

/// <param name="Name">Its name in JSON.</param>
internal sealed record ComparisonMetric(
    string Name, Message Title, string Unit, Func<ArterialAnalysis, double?> GetValue)
{
    public static IReadOnlyList<ComparisonMetric> All { get; } =
    [
        new("bpm", LabelMessages.HeartRate, "bpm", analysis => analysis.Beats?.Bpm),
        new("systolic_mmhg", LabelMessages.Systolic, "mmHg", analysis => analysis.Beats?.SystolicMmHg),
        new("diastolic_mmhg", LabelMessages.Diastolic, "mmHg", analysis => analysis.Beats?.DiastolicMmHg),
        new("mean_mmhg", LabelMessages.Mean, "mmHg", analysis => analysis.Beats?.MeanMmHg),
        new("pulse_mmhg", LabelMessages.Pulse, "mmHg", analysis => analysis.Beats?.PulseMmHg),
        new("flow_l_min", LabelMessages.Flow, "L/min", analysis => analysis.FlowLPerMin),
        new("stroke_ml", LabelMessages.StrokeVolume, "mL", analysis => analysis.StrokeMl),
        new("tau_s", "τ", "s", analysis => analysis.Decay?.TauS),

        // Only wk2 is fitted to every kind of flow, so only its R and C mean the same in every recording.
        new("r", ComparisonMessages.ROfWk2, "mmHg·s/mL", analysis => analysis.Fits[WindkesselKind.Wk2]?.R),
        new("c", ComparisonMessages.COfWk2, "mL/mmHg", analysis => analysis.Fits[WindkesselKind.Wk2]?.C),
        new("zc", ComparisonMessages.ZcOfWk3, "mmHg·s/mL", analysis => analysis.Fits[WindkesselKind.Wk3]?.Zc),
        new("nonlinear_a", ComparisonMessages.NonlinearA, "mL/mmHg", analysis => GetNonlinearFit(analysis)?.A),
        new("nonlinear_b", ComparisonMessages.NonlinearB, "1/mmHg", analysis => GetNonlinearFit(analysis)?.B),
        new("linear_rms_mmhg", ComparisonMessages.LinearResidual, "mmHg", analysis =>
            GetNonlinearFit(analysis)?.LinearRmsMmHg),
        new("nonlinear_rms_mmhg", ComparisonMessages.NonlinearResidual, "mmHg", analysis =>
            GetNonlinearFit(analysis)?.RmsMmHg),
        new("peak_forward_mmhg", ComparisonMessages.PeakForwardPressure, "mmHg", analysis =>
            analysis.Waves?.ForwardMmHg.Max()),
        new("peak_reflected_mmhg", ComparisonMessages.PeakReflectedPressure, "mmHg", analysis =>
            analysis.Waves?.ReflectedMmHg.Max()),
        new("aix1", "AIx1", "", analysis => analysis.Waves?.Aix1),
        new("aix2", "AIx2", "", analysis => analysis.Waves?.Aix2),
        new("aix3", "AIx3", "", analysis => analysis.Waves?.Aix3),
        new("aix4", "AIx4", "", analysis => analysis.Waves?.Aix4),
        new("aix5", "AIx5", "", analysis => analysis.Waves?.Aix5),
        new("reflection_magnitude", ComparisonMessages.ReflectionMagnitude, "", analysis =>
            analysis.Waves?.ReflectionMagnitude),
        new("shoulder_aix", ComparisonMessages.AixAtTheShoulder, "", analysis => analysis.Shoulder?.Aix),
    ];

    /// <summary>The three-element model, which is the one that Bhavsar fits.</summary>
    public static NonlinearFit? GetNonlinearFit(ArterialAnalysis analysis) =>
        analysis.Nonlinear.GetValueOrDefault(WindkesselKind.Wk3);
}

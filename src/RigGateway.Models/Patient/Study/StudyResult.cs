using MathNet.Numerics;

namespace RigGateway.Models.Patient.Study;

/// <summary>One case of the study. Every value is simulated.</summary>
/// <param name="Beats">The last beat before the occlusion, and every whole beat during it.</param>
internal sealed record StudyResult(StudyCase Case, IReadOnlyList<PressureVolumeLoop> Beats)
{
    /// <summary>The last beat before the occlusion.</summary>
    public PressureVolumeLoop Baseline => Beats[0];

    /// <summary>End-systolic pressure against end-systolic volume. The slope is in mmHg/mL.</summary>
    public Regression Espvr => FitRegression(beat => beat.EndSystolicVolume, beat => beat.EndSystolicPressure);

    /// <summary>Preload-recruitable stroke work: stroke work against end-diastolic volume, in mmHg.</summary>
    public Regression Prsw => FitRegression(beat => beat.EndDiastolicVolume, beat => beat.StrokeWork);

    /// <summary>Pressure-volume area against end-diastolic volume, in mmHg.</summary>
    public Regression PvaEdv => FitRegression(beat => beat.EndDiastolicVolume, beat => beat.PressureVolumeArea);

    /// <summary>The steepest rise of pressure against end-diastolic volume, in mmHg/s per mL.</summary>
    public Regression DpDtEdv => FitRegression(beat => beat.EndDiastolicVolume, beat => beat.MaxPressureRise);

    /// <summary>How far the blood in the body ended from its starting total.</summary>
    internal double VolumeErrorMl { get; init; }

    private Regression FitRegression(Func<PressureVolumeLoop, double> x, Func<PressureVolumeLoop, double> y)
    {
        var ejecting = Beats.Where(beat => beat.HasEjection).ToList();
        if (ejecting.Count < 2)
        {
            return new Regression(double.NaN, double.NaN, double.NaN);
        }

        double[] xs = [.. ejecting.Select(x)], ys = [.. ejecting.Select(y)];
        var (intercept, slope) = Fit.Line(xs, ys);
        return new Regression(slope, intercept, GoodnessOfFit.RSquared(xs, ys));
    }
}

/// <summary>A least-squares line through the beats that eject, or NaN if fewer than two do.</summary>
internal readonly record struct Regression(double Slope, double Intercept, double RSquared);

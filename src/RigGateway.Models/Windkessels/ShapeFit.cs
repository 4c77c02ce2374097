using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace RigGateway.Models.Windkessels;

/// <summary>One beat in uniform steps, from the foot of its upstroke.</summary>
internal sealed record CapturedBeat(double Bpm, double[] PressureMmHg);

/// <summary>
/// How near a textbook Windkessel comes to the shape of a beat. The rig's inflow is not measured, so each model gets
/// the textbook one, and keeps a body's Zc and L in proportion to R. Its size, level, time constant and ejection are
/// fitted. This compares shapes; it does not estimate the rig's elements, which the twin does.
/// </summary>
internal sealed record ShapeFit(WindkesselKind Model, double RmsMmHg, double[] PressureMmHg)
{
    public static IReadOnlyList<ShapeFit> FitAll(CapturedBeat beat) =>
        [FitModel(WindkesselKind.Wk2, beat), FitModel(WindkesselKind.Wk3, beat), FitModel(WindkesselKind.Wk4p, beat)];

    private static ShapeFit FitModel(WindkesselKind kind, CapturedBeat beat)
    {
        var peak = (double)beat.PressureMmHg.IndexOf(beat.PressureMmHg.Max()) / beat.PressureMmHg.Length;
        var start = CreateVector.Dense([0, 1.4 * peak, 0.1 * peak]);
        var best = EvaluateParameters(kind, beat, start);
        var objective = ObjectiveFunction.Value(point =>
        {
            var fit = EvaluateParameters(kind, beat, point);
            best = fit.RmsMmHg < best.RmsMmHg ? fit : best;

            // The search ends on a relative change, which a misfit near zero would never satisfy.
            return 1 + fit.RmsMmHg;
        });
        try
        {
            var steps = CreateVector.Dense([0.3, 0.1, 0.03]);
            NelderMeadSimplex.Minimum(objective, start, steps, convergenceTolerance: 1e-5, maximumIterations: 500);
        }
        catch (MaximumIterationsException)
        {
            // The best result so far is used.
        }

        return best with { PressureMmHg = [.. best.PressureMmHg.Select(pressure => Math.Round(pressure, 2))] };
    }

    /// <param name="at">Ln τ, the duty, and the fraction of a beat by which the ejection leads the foot.</param>
    private static ShapeFit EvaluateParameters(WindkesselKind kind, CapturedBeat beat, Vector<double> at)
    {
        var (tau, duty, lead) =
            (Math.Clamp(Math.Exp(at[0]), 0.3, 5), Math.Clamp(at[1], 0.05, 0.95), Math.Clamp(at[2], -0.5, 0.5));
        var (measured, textbook) = (beat.PressureMmHg, Windkessel.CreateTextbook(kind));
        var inflow = new TextbookInflow(beat.Bpm, duty);
        var response = new Windkessel(kind, textbook.R, tau / textbook.R, textbook.Zc, textbook.L).Settle(inflow);
        var shape = Generate.Map(
            Generate.LinearRange(0, measured.Length - 1),
            point => response.PressureAt(inflow.Period * (1 + point / measured.Length + lead)));
        var (level, size) = Fit.Line(shape, measured);
        var fitted = Generate.Map(shape, pressure => level + size * pressure);
        return new ShapeFit(kind, Math.Sqrt(Distance.MSE(fitted, measured)), fitted);
    }
}

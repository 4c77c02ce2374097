using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Validation;

/// <summary>
/// The time of the pressure's upstroke after the inflow's. Until a reflected wave returns, any artery obeys
/// P = Zc·Q + ∫Q dt/C on top of the diastolic decay, even one that no Windkessel fits over the whole beat.
/// </summary>
/// <param name="Seconds">Negative if the pressure is ahead.</param>
/// <param name="MayBeInertance">
/// Whether a series inertance, which also puts the pressure ahead, removes over half as much of the residual.
/// </param>
internal sealed record UpstrokeDelay(double Seconds, bool MayBeInertance)
{
    // The fitted window on either side of the pressure's foot, and the range of the search, as fractions of the period.
    private const double HalfWindowFraction = 0.08;
    private const double MaxDelayFraction = 0.12;
    private const int WindowStepCount = 32;
    private const int DelayStepCount = 120;
    private const int MinSampleCount = 10;

    // A delay counts if it lowers the RMS residual to this fraction. Residuals are equal below a small fraction of the
    // pulse, and below what the noise of the flow would cause.
    private const double MaxResidualRatio = 0.7;
    private const double NegligibleResidualFraction = 0.002;

    /// <summary>Null if the upstroke has too few samples, or fits nearly as well without a delay.</summary>
    /// <param name="pressure">One period from the foot, as is <paramref name="inflow"/>.</param>
    /// <param name="rateHz">The rate at which the slower signal was measured.</param>
    public static UpstrokeDelay? EstimateDelay(
        IReadOnlyList<double> pressure, IReadOnlyList<double> inflow, double period, double rateHz)
    {
        if (2 * HalfWindowFraction * Math.Min(pressure.Count, rateHz * period) < MinSampleCount)
        {
            return null;
        }

        var (periodicPressure, periodicFlow) = (RepeatPeriod(pressure, period), RepeatPeriod(inflow, period));
        var negligibleMmHg =
            double.Hypot(
                NegligibleResidualFraction, periodicFlow.EstimateNoise() / inflow.GetRange()) * pressure.GetRange();
        var best = Enumerable.Range(-DelayStepCount, 2 * DelayStepCount + 1)
            .Select(step => step * MaxDelayFraction * period / DelayStepCount).MinBy(delay => GetResidual(delay));
        var (withDelay, withoutDelay) = (GetResidual(best), GetResidual(0));
        return withDelay < MaxResidualRatio * withoutDelay
            ? new UpstrokeDelay(best, best < 0 && GetResidual(0, hasInertance: true) < (withDelay + withoutDelay) / 2)
            : null;

        double GetResidual(double delay, bool hasInertance = false) =>
            double.Hypot(FitUpstroke(periodicPressure, periodicFlow, delay, hasInertance), negligibleMmHg);
    }

    private static Signal RepeatPeriod(IReadOnlyList<double> beat, double period) =>
        new((double[])[.. beat, .. beat], beat.Count / period, -period);

    /// <summary>The least RMS residual with none of Zc, 1/C and L negative.</summary>
    private static double FitUpstroke(Signal pressure, Signal flow, double delay, bool hasInertance)
    {
        var sums = new NormalEquations(5);
        Span<double> solution = stackalloc double[5];
        var step = HalfWindowFraction * pressure.Duration / WindowStepCount;
        var best = double.PositiveInfinity;
        foreach (var (zcWeight, volumeWeight) in (ReadOnlySpan<(int, int)>)[(1, 1), (1, 0), (0, 1), (0, 0)])
        {
            sums.Clear();
            var volume = 0.0;
            for (var i = -WindowStepCount / 2; i <= WindowStepCount / 2; i++)
            {
                var time = i * step - delay;
                var (before, now, after) =
                    (flow.GetValueAt(time - step), flow.GetValueAt(time), flow.GetValueAt(time + step));
                volume += step * (before + now) / 2;
                sums.AddRow(
                    [zcWeight * now, volumeWeight * volume, hasInertance ? after - before : 0, 1, i],
                    pressure.GetValueAt(i * step));
            }

            var sumOfSquares = sums.SolveSystem(solution);
            if (solution[0] >= 0 && solution[1] >= 0 && solution[2] >= 0)
            {
                best = Math.Min(best, sumOfSquares);

                // The unconstrained optimum is feasible, so no constrained one is better.
                if (zcWeight + volumeWeight == 2)
                {
                    break;
                }
            }
        }

        return Math.Sqrt(best / sums.RowCount);
    }
}

namespace RigGateway.Models.Windkessels;

/// <summary>
/// Levenberg's method for unknowns of about unit scale, in a memory that does not grow with the data.
/// </summary>
internal sealed class LevenbergSolver(int size)
{
    private const double MaxStep = 1.5;

    private NormalEquations _best = new(size);
    private NormalEquations _trial = new(size);

    /// <summary>
    /// Fills the sums with each residual and its row of the Jacobian at a point, and returns the cost.
    /// </summary>
    public delegate double CostFunction(ReadOnlySpan<double> point, NormalEquations sums);

    /// <summary>Moves a point to the nearest minimum, and returns the RMS residual there.</summary>
    /// <param name="tolerance">
    /// The descent ends when a step would lower the cost by less than this fraction of it.
    /// </param>
    public double MinimizeCost(Span<double> point, CostFunction evaluate, double tolerance, int maxIterations)
    {
        Span<double> trial = stackalloc double[size];
        var cost = evaluate(point, _best);
        var damping = 1e-3 * cost + 1e-12;
        for (var iteration = 0; iteration < maxIterations && double.IsFinite(cost); iteration++)
        {
            var expected = _best.SolveSystem(trial, damping);
            while (GetMaxNorm(trial) > MaxStep)
            {
                expected = _best.SolveSystem(trial, damping *= 2);
            }

            if (!(cost - expected > tolerance * cost + 1e-18 * _best.RowCount))
            {
                break;
            }

            for (var i = 0; i < size; i++)
            {
                trial[i] += point[i];
            }

            if (evaluate(trial, _trial) is var trialCost && trialCost < cost)
            {
                trial.CopyTo(point);
                (cost, _best, _trial, damping) = (trialCost, _trial, _best, damping / 5);
            }
            else
            {
                damping = Math.Max(8 * damping, cost - expected);
            }
        }

        return Math.Sqrt(cost / _best.RowCount);
    }

    private static double GetMaxNorm(ReadOnlySpan<double> step)
    {
        var maxNorm = 0.0;
        foreach (var value in step)
        {
            maxNorm = Math.Max(maxNorm, Math.Abs(value));
        }

        return maxNorm;
    }
}

using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>
/// The sandwich estimate of a fit's errors, with each sample's influence on the result summed in blocks.
/// </summary>
/// <param name="Errors">For each column of <see cref="FitResiduals"/>; infinite if undetermined.</param>
/// <param name="IndependentSamples">How many independent residuals would hold as much information.</param>
internal sealed record FitUncertainty(double[] Errors, double IndependentSamples)
{
    private const int ColumnCount = FitResiduals.ColumnCount;

    /// <param name="free">One for each column that was fitted, and otherwise zero.</param>
    public static FitUncertainty EstimateErrors(WindkesselFit fit, IReadOnlyList<FitSegment> segments, double[] free)
    {
        Span<double> row = stackalloc double[ColumnCount];
        var sums = new NormalEquations(ColumnCount);
        foreach (var (pressure, inflow) in segments)
        {
            var residuals = new FitResiduals(fit.Model, fit.FloorMmHg, pressure, inflow);
            while (residuals.TryReadNext(row, out var residual))
            {
                sums.AddRow(row, free, residual);
            }
        }

        var influences = Enumerable.Range(0, ColumnCount).Where(column => free[column] != 0)
            .Select(column => (Column: column, Inverse: sums.GetInverseRow(column), Sum: new BlockedSum())).ToArray();
        var residualSum = new BlockedSum();
        foreach (var (pressure, inflow) in segments)
        {
            var residuals = new FitResiduals(fit.Model, fit.FloorMmHg, pressure, inflow);
            while (residuals.TryReadNext(row, out var residual))
            {
                if (!double.IsNaN(residual))
                {
                    residualSum.Add(residual);
                    foreach (var (_, inverse, sum) in influences)
                    {
                        sum.Add(residual * GetDotProduct(inverse, row));
                    }
                }
            }
        }

        var errors = new double[ColumnCount];
        foreach (var (column, _, sum) in influences)
        {
            errors[column] = double.IsFinite(sums.GetVariance(column)) ? Math.Sqrt(sum.Variance)
                : double.PositiveInfinity;
        }

        return new FitUncertainty(
            errors,
            residualSum.Variance > 0 ? sums.RowCount * residualSum.SumOfSquares / residualSum.Variance : sums.RowCount);
    }

    private static double GetDotProduct(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }
}

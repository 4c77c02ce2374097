namespace RigGateway.Models.Windkessels;

/// <summary>
/// A small linear least-squares problem, summed row by row so that its memory does not grow with the data.
/// </summary>
internal sealed class NormalEquations(int size)
{
    private readonly double[] _matrix = new double[size * size];
    private readonly double[] _factor = new double[size * size];
    private readonly double[] _vector = new double[size];

    public int RowCount { get; private set; }

    public double SumOfSquares { get; private set; }

    public void Clear()
    {
        Array.Clear(_matrix);
        Array.Clear(_vector);
        (RowCount, SumOfSquares) = (0, 0);
    }

    /// <summary>Adds the equation row · x = target.</summary>
    public void AddRow(ReadOnlySpan<double> row, double target)
    {
        // This is the inner loop of every fit. The slices let the compiler remove most bounds checks.
        Span<double> matrix = _matrix, vector = _vector.AsSpan(0, size);
        row = row[..vector.Length];
        for (var i = 0; i < row.Length; i++)
        {
            if (row[i] is var value and not 0)
            {
                var factors = row[..(i + 1)];
                var sums = matrix.Slice(i * row.Length, factors.Length);
                for (var j = 0; j < factors.Length; j++)
                {
                    sums[j] += value * factors[j];
                }

                vector[i] += value * target;
            }
        }

        RowCount++;
        SumOfSquares += target * target;
    }

    /// <summary>Scales a row in place, where zero holds an unknown, and adds it unless its target is missing.</summary>
    public void AddRow(Span<double> row, ReadOnlySpan<double> scales, double target)
    {
        for (var i = 0; i < row.Length; i++)
        {
            row[i] *= scales[i];
        }

        if (!double.IsNaN(target))
        {
            AddRow(row, target);
        }
    }

    /// <summary>
    /// Solves by Cholesky's method, with <paramref name="damping"/> added to the diagonal. An unknown that the rows do
    /// not determine comes out as zero.
    /// </summary>
    /// <returns>The sum of the squared residuals, with the damping's penalty.</returns>
    public double SolveSystem(Span<double> x, double damping = 0)
    {
        FactorizeMatrix(damping);
        _vector.CopyTo(x);
        var explained = SubstituteForward(x);
        SubstituteBackward(x);
        return Math.Max(0, SumOfSquares - explained);
    }

    /// <summary>An unknown's variance for independent residuals of unit variance; infinite if undetermined.</summary>
    public double GetVariance(int unknown)
    {
        FactorizeMatrix(0);
        Span<double> unit = stackalloc double[size];
        unit[unknown] = 1;
        return double.IsFinite(_factor[unknown * size + unknown]) ? SubstituteForward(unit) : double.PositiveInfinity;
    }

    /// <summary>One row of the inverse matrix: how an unknown responds to each sum of row times target.</summary>
    public double[] GetInverseRow(int unknown)
    {
        FactorizeMatrix(0);
        var row = new double[size];
        row[unknown] = 1;
        SubstituteForward(row);
        SubstituteBackward(row);
        return row;
    }

    private void FactorizeMatrix(double damping)
    {
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var sum = _matrix[i * size + j];
                for (var k = 0; k < j; k++)
                {
                    sum -= _factor[i * size + k] * _factor[j * size + k];
                }

                // An infinite pivot takes a dependent column out of every later sum.
                _factor[i * size + j] = j < i ? sum / _factor[j * size + j]
                    : sum + damping > 1e-12 * _matrix[i * size + i] ? Math.Sqrt(sum + damping)
                    : double.PositiveInfinity;
            }
        }
    }

    private double SubstituteForward(Span<double> x)
    {
        var squares = 0.0;
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < i; j++)
            {
                x[i] -= _factor[i * size + j] * x[j];
            }

            x[i] /= _factor[i * size + i];
            squares += x[i] * x[i];
        }

        return squares;
    }

    private void SubstituteBackward(Span<double> x)
    {
        for (var i = size - 1; i >= 0; i--)
        {
            for (var j = i + 1; j < size; j++)
            {
                x[i] -= _factor[j * size + i] * x[j];
            }

            x[i] /= _factor[i * size + i];
        }
    }
}

namespace RigGateway.Models.Analysis;

/// <summary>
/// The variance of a sum of correlated terms of zero mean, by Flyvbjerg and Petersen's blocking: neighbours are added
/// in pairs, then the pairs in pairs, and so on. Blocks longer than the correlation are independent.
/// </summary>
internal sealed class BlockedSum
{
    private const int LevelCount = 32;

    // Fewer blocks than this estimate a variance too roughly.
    private const int MinBlockCount = 8;

    private readonly double[] _pending = new double[LevelCount];
    private readonly double[] _squares = new double[LevelCount];
    private int _count;

    /// <summary>The variance if the terms were independent.</summary>
    public double SumOfSquares => _squares[0];

    /// <summary>The largest variance at any block length, as the correlation's own length is unknown.</summary>
    public double Variance => Enumerable.Range(0, LevelCount).Where(level => _count >> level >= MinBlockCount)
        .Select(level => _squares[level] * _count / (_count >> level << level)).Append(SumOfSquares).Max();

    public void Add(double term)
    {
        for (var level = 0; ; level++)
        {
            _squares[level] += term * term;
            if ((_count >> level & 1) == 0)
            {
                _pending[level] = term;
                break;
            }

            term += _pending[level];
        }

        _count++;
    }
}

using RigGateway.Models.Beats;

namespace RigGateway.Models.Twin;

/// <summary>
/// Finds the floor of a running rig from P = floor + R·Q. The line's slope depends on how the meter blurs the flow, so
/// every floor is scored with every <see cref="MeterResponse"/>. Neither changes when a knob is turned, so the scores
/// add up over about a minute, while each short block of samples has an R and a noise of its own.
/// </summary>
internal sealed class OutflowLine(RigSignals signals)
{
    private const double MinFloor = -60;
    private const double FloorStep = 1;
    private const int FloorCount = 221;
    private const int BlockSamples = 15;
    private const float ForgettingFactor = 0.975f;

    // The log of a weight that no longer counts beside the most likely.
    private const double NegligibleLogWeight = -15;

    // Faster flow is thinned to this interval.
    private const double MinInterval = 0.07;

    // Minus the log-likelihood of each response (rows) and floor (columns).
    private readonly float[] _scores = new float[MeterResponse.All.Length * FloorCount];
    private readonly float[] _minScores = new float[MeterResponse.All.Length];
    private readonly SampleHistory _smoothed = new(1024);
    private double _usedUntil = double.NegativeInfinity;

    /// <summary>The most likely meter, with any smoothing stated as a width.</summary>
    public MeterResponse Meter { get; private set; } = new(0.05, 0.1);

    public double FloorMmHg { get; private set; }

    /// <summary>The floor's standard uncertainty in mmHg, which includes that of the meter's response.</summary>
    public double Uncertainty { get; private set; } = double.PositiveInfinity;

    /// <summary>The part of the flow's variance that the line explained in the last block.</summary>
    public double ExplainedFraction { get; private set; }

    public void ObserveSignals()
    {
        var (pressure, flow) = (signals.Pressure, signals.Flow);
        if (pressure.Count == 0)
        {
            return;
        }

        Span<int> block = stackalloc int[BlockSamples];
        var count = 0;
        var next = Math.Max(
            _usedUntil <= flow.End ? _usedUntil + MinInterval : 0, pressure.GetTime(0) + MeterResponse.MaxLookBack);
        while (count < BlockSamples && flow.FindIndex(next) is var i && i < flow.Count
            && flow.GetTime(i) + MeterResponse.MaxLookAhead <= pressure.End)
        {
            (block[count++], next) = (i, flow.GetTime(i) + MinInterval);
        }

        if (count == BlockSamples)
        {
            _usedUntil = flow.GetTime(block[^1]);
            if (HasPulsation(flow.GetTime(block[0]), _usedUntil))
            {
                ScoreBlock(block);
                UpdateEstimate();
            }
        }
    }

    private bool HasPulsation(double from, double to)
    {
        var smooth = signals.Trace.Smooth;
        var (first, last) = (smooth.FindIndex(from), smooth.FindIndex(to) - 1);
        return smooth[smooth.FindExtreme(+1, first, last)] - smooth[smooth.FindExtreme(-1, first, last)] > 4;
    }

    private void ScoreBlock(ReadOnlySpan<int> block)
    {
        ExplainedFraction = 0;
        for (var row = 0; row < MeterResponse.All.Length; row++)
        {
            var meter = MeterResponse.All[row];
            if (meter.Smoothing > 0 && meter.Smoothing != MeterResponse.All[row - 1].Smoothing)
            {
                meter.SmoothPressure(signals.Pressure, signals.Flow.GetTime(block[0]), _smoothed);
            }

            double p = 0, q = 0, pp = 0, pq = 0, qq = 0;
            foreach (var i in block)
            {
                var (x, y) = (meter.GetMean(
                    meter.Smoothing > 0 ? _smoothed : signals.Pressure, signals.Flow.GetTime(i)),
                    signals.Flow[i]);
                (p, q, pp, pq, qq) = (p + x, q + y, pp + x * x, pq + x * y, qq + y * y);
            }

            // A block's residual has a lower bound of a few parts in a thousand.
            var minCost = 1e-5 * qq + 0.01;
            var scores = _scores.AsSpan(row * FloorCount, FloorCount);
            var (best, minScore) = (double.PositiveInfinity, float.PositiveInfinity);
            for (var column = 0; column < FloorCount; column++)
            {
                var floor = MinFloor + column * FloorStep;
                var projection = Math.Max(0, pq - floor * q);
                var cost = qq - projection * projection / (pp - 2 * floor * p + BlockSamples * floor * floor + 1e-6);
                scores[column] =
                    ForgettingFactor * scores[column] + (BlockSamples - 3) / 2f * MathF.Log((float)(cost + minCost));
                (best, minScore) = (double.MinNative(best, cost), float.MinNative(minScore, scores[column]));
            }

            _minScores[row] = minScore;
            ExplainedFraction = Math.Max(ExplainedFraction, 1 - best / (qq - q * q / BlockSamples + minCost));
        }
    }

    private void UpdateEstimate()
    {
        var best = Enumerable.Range(0, _minScores.Length).MinBy(GetPosteriorCost);
        double total = 0, sum = 0, squares = 0, atEdge = 0;
        for (var row = 0; row < _minScores.Length; row++)
        {
            var level = GetPosteriorCost(best) - MeterResponse.All[row].PriorCost;
            for (var column = 0; column < FloorCount && level - _minScores[row] > NegligibleLogWeight; column++)
            {
                var (weight, floor) = (Math.Exp(level - _scores[row * FloorCount + column]),
                    MinFloor + column * FloorStep);
                (total, sum, squares) = (total + weight, sum + weight * floor, squares + weight * floor * floor);
                atEdge = column is 0 or FloorCount - 1 ? Math.Max(atEdge, weight) : atEdge;
            }
        }

        var meter = MeterResponse.All[best];
        (Meter, FloorMmHg) = (new MeterResponse(meter.Delay + meter.Smoothing, meter.Width + 2 * meter.Smoothing),
            sum / total);
        Uncertainty = atEdge > 0.999
            ? double.PositiveInfinity
            : Math.Sqrt(Math.Max(0, squares / total - FloorMmHg * FloorMmHg));
    }

    private double GetPosteriorCost(int row) => _minScores[row] + MeterResponse.All[row].PriorCost;
}

using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Twin;

/// <summary>
/// Ten readings a second cannot resolve an ejection, but each still obeys Q = C·dP/dt + (P − floor)/R once the pressure
/// is blurred as the meter blurs the flow. This fits that line with every <see cref="MeterResponse"/>.
/// </summary>
internal sealed class SlowInflowFit(RigSignals signals)
{
    private const int MinReadingCount = 10;
    private const double ForgettingFactor = 0.9;

    private readonly NormalEquations _sums = new(2);

    // The meter does not change, so the evidence about it adds up over the beats.
    private readonly double[] _scores = new double[MeterResponse.Fast.Length];

    public MeterResponse Meter { get; private set; } = new(0.05, 0.1);

    /// <returns>A two-element model, and C's relative uncertainty.</returns>
    public (Windkessel Model, double Uncertainty)? FitModel(BeatWindow beats, double floorMmHg)
    {
        Span<double> x = stackalloc double[2];
        for (var i = 0; i < _scores.Length; i++)
        {
            var cost = SolveForMeter(beats, MeterResponse.Fast[i], floorMmHg, x);
            _scores[i] =
                ForgettingFactor * _scores[i] + _sums.RowCount * Math.Log((x[0] > 0 ? cost : _sums.SumOfSquares) + 1);
        }

        Meter = MeterResponse.Fast[Array.IndexOf(_scores, _scores.Min())];
        var variance = SolveForMeter(beats, Meter, floorMmHg, x) / _sums.RowCount;
        var (c, uncertainty) = (x[0], Math.Sqrt(variance * _sums.GetVariance(0)) / x[0]);
        return _sums.RowCount >= MinReadingCount && TwinFit.CreatePlausibleModel(1 / x[1], c) is { } model
            ? (model, double.Hypot(uncertainty, variance * _sums.RowCount / _sums.SumOfSquares))
            : null;
    }

    private double SolveForMeter(BeatWindow beats, MeterResponse meter, double floorMmHg, Span<double> x)
    {
        var (pressure, flow) = (signals.Pressure, signals.Flow);
        var end = flow.FindIndex(beats.To);
        _sums.Clear();
        for (var i =
            flow.FindIndex(Math.Max(beats.From, pressure.GetTime(0) + MeterResponse.MaxLookBack)); i < end; i++)
        {
            var timestamp = flow.GetTime(i);
            _sums.AddRow(
                [meter.GetSlope(pressure, timestamp), meter.GetMean(pressure, timestamp) - floorMmHg], flow[i]);
        }

        return _sums.SolveSystem(x);
    }
}

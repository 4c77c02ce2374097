namespace RigGateway.Models.Control;

/// <summary>
/// Finds the rate beyond which the pressure barely rises. It lowers the rate in steps and lets each settle,
/// until one lowers the pressure, and then goes back by that step. Times are seconds.
/// </summary>
internal sealed class PeakSearch(double start, double startBpm, double minBpm)
{
    private const double StepFactor = 0.87, SettleSeconds = 7;

    // The least d ln(pressure) / d ln(rate) that is worth a faster rate.
    private const double MinElasticity = 0.1;

    private (double Bpm, double MmHg)? _above;
    private double _stepStart = start;
    private bool _isReverting;

    public double Bpm { get; private set; } = startBpm;

    /// <summary>Whether a slower rate than the first has proved as good.</summary>
    public bool HasDecreased { get; private set; }

    /// <summary>The rate found, with the pressure that it gave; null until the search is over.</summary>
    public (double Bpm, double MmHg)? Best { get; private set; }

    public static bool IsFasterRateEffective(double slowBpm, double slowMmHg, double fastBpm, double fastMmHg) =>
        Math.Log(fastMmHg / slowMmHg) > MinElasticity * Math.Log(fastBpm / slowBpm);

    public void AddBeat(double now, double meanMmHg)
    {
        if (now - _stepStart < SettleSeconds)
        {
            return;
        }

        _stepStart = now;
        if (_isReverting)
        {
            Best = _above;
        }
        else if (_above is { } above && IsFasterRateEffective(Bpm, meanMmHg, above.Bpm, above.MmHg))
        {
            (Bpm, _isReverting) = (above.Bpm, true);
        }
        else
        {
            HasDecreased = _above is not null;
            _above = (Bpm, meanMmHg);
            Best = Bpm <= minBpm ? _above : null;
            Bpm = Math.Max(minBpm, Bpm * StepFactor);
        }
    }
}

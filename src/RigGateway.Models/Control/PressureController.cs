namespace RigGateway.Models.Control;

internal enum HoldLimit
{
    Fastest,
    Slowest,

    /// <summary>The pump has too little time to fill, so a faster rate gives no more pressure.</summary>
    Filling,

    /// <summary>The systolic pressure is close to the most that is allowed.</summary>
    Systolic,
    NoPulse,
}

/// <summary>Holds a mean pressure by choosing the rate, beat by beat. Times are seconds.</summary>
/// <remarks>
/// It is a PI controller in velocity form, so it cannot wind up. It works on the logarithms of rate and pressure: a
/// pump's pressure grows at most in proportion to its rate, which bounds the loop's gain on any rig. When a faster rate
/// no longer raises the pressure, a <see cref="PeakSearch"/> finds the rate that it must not exceed.
/// </remarks>
internal sealed class PressureController(
    double targetMmHg, double startBpm, (double Slowest, double Fastest) rates, double maxSystolicMmHg)
{
    private const double Proportional = 0.6, IntegralPerSecond = 0.25, MaxStepSeconds = 1, MaxError = 0.15;
    private const double ToleranceMmHg = 1, SettledSeconds = 5, MinPulseMmHg = 3, NoPulseTimeoutSeconds = 6;

    // The settling times after a start and after a transducer's recovery, during which beats are ignored.
    private const int WarmUpBeatCount = 3;

    // A rise is evaluated in intervals. An opened tap also causes one interval with little gain.
    private const double SegmentSeconds = 4, SegmentRateRatio = 1.08;
    private const int MaxIneffectiveCount = 2;

    // A change of pressure this large at a steady rate means that a knob was turned.
    private const double LoadChangeFraction = 0.05;

    private (double Time, double Bpm, double MmHg)? _segment;
    private (double Bpm, double MmHg)? _ceiling;
    private PeakSearch? _search;
    private double? _lastPulse;
    private double? _onTargetSince;
    private double _error;
    private int _beatCount;
    private int _ineffectiveCount;

    public double TargetMmHg => targetMmHg;

    public double Bpm { get; private set; } = Math.Clamp(startBpm, rates.Slowest, rates.Fastest);

    public HoldLimit? Limit { get; private set; }

    /// <summary>Whether the mean has been on target for some seconds.</summary>
    public bool IsSettled => _lastPulse - _onTargetSince >= SettledSeconds;

    /// <summary>Detects the loss of the pulse. Only a beat changes the rate, so it is frozen meanwhile.</summary>
    public void CheckPulseTimeout(double now)
    {
        if (now - (_lastPulse ??= now) > Math.Max(NoPulseTimeoutSeconds, 3 * 60 / Bpm))
        {
            (Limit, _beatCount, _ineffectiveCount) = (HoldLimit.NoPulse, 0, 0);
            (_segment, _search, _onTargetSince) = (null, null, null);
        }
    }

    public void AddBeat(double now, double bpm, double systolicMmHg, double diastolicMmHg, double meanMmHg)
    {
        // Neither a loose transducer's ripple nor a pulse at a rate of its own shows the effect of the commanded rate.
        if (!(systolicMmHg - diastolicMmHg >= MinPulseMmHg && meanMmHg > 0 && bpm / Bpm is > 0.7 and < 1.4))
        {
            return;
        }

        _lastPulse = now;
        _onTargetSince = Math.Abs(meanMmHg - targetMmHg) <= ToleranceMmHg ? _onTargetSince ?? now : null;
        var (targetError, systolicMargin) = (Math.Log(targetMmHg / meanMmHg), Math.Log(maxSystolicMmHg / systolicMmHg));
        var (before, error) = (_error, Math.Clamp(Math.Min(targetError, systolicMargin), -MaxError, MaxError));
        _error = error;
        if (++_beatCount <= WarmUpBeatCount)
        {
            Limit = null;
            return;
        }

        if (_search is not null && error > 0)
        {
            AdvanceSearch(_search, now, meanMmHg);
            return;
        }

        _search = null;
        var change = Proportional * (error - before)
            + IntegralPerSecond * error * Math.Min(60 / Bpm, MaxStepSeconds);
        var isBelowTarget = meanMmHg < targetMmHg - ToleranceMmHg;
        if (_ceiling is not { } ceiling || !isBelowTarget || Bpm < ceiling.Bpm)
        {
            Bpm = Math.Clamp(Bpm * Math.Exp(change), rates.Slowest, _ceiling?.Bpm ?? rates.Fastest);
        }

        ExpireCeiling(meanMmHg);
        Limit = meanMmHg > targetMmHg + ToleranceMmHg && Bpm <= rates.Slowest ? HoldLimit.Slowest
            : !isBelowTarget ? null
            : systolicMargin < Math.Min(targetError, 0.02) ? HoldLimit.Systolic
            : Bpm >= rates.Fastest ? HoldLimit.Fastest
            : Bpm >= _ceiling?.Bpm ? HoldLimit.Filling
            : null;
        MonitorRateIncrease(now, meanMmHg, isBelowTarget && _ceiling is null);
    }

    private void MonitorRateIncrease(double now, double mmHg, bool isIncreasing)
    {
        if (!isIncreasing)
        {
            (_segment, _ineffectiveCount) = (null, 0);
            return;
        }

        var from = _segment ??= (now, Bpm, mmHg);
        if (now - from.Time >= SegmentSeconds && Bpm >= from.Bpm * SegmentRateRatio)
        {
            _ineffectiveCount = PeakSearch.IsFasterRateEffective(from.Bpm, from.MmHg, Bpm, mmHg) ? 0
                : _ineffectiveCount + 1;
            _segment = (now, Bpm, mmHg);
        }

        if (_ineffectiveCount >= MaxIneffectiveCount || Bpm >= rates.Fastest)
        {
            (_search, _segment, _ineffectiveCount) = (new PeakSearch(now, Bpm, rates.Slowest), null, 0);
        }
    }

    private void AdvanceSearch(PeakSearch search, double now, double mmHg)
    {
        search.AddBeat(now, mmHg);
        Bpm = search.Bpm;
        Limit = search.HasDecreased ? HoldLimit.Filling : Limit;
        if (search.Best is { } best)
        {
            // The rise resumes if the search found no peak.
            (_search, _ceiling) = (null, search.HasDecreased || Bpm >= rates.Fastest ? best : null);
        }
    }

    /// <summary>A ceiling is cleared when the rig's state changes.</summary>
    private void ExpireCeiling(double mmHg)
    {
        if (Math.Abs(mmHg / _ceiling?.MmHg - 1 ?? 0) > LoadChangeFraction || (IsSettled && Bpm < _ceiling?.Bpm))
        {
            _ceiling = null;
        }
    }
}

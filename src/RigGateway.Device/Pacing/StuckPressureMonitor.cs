using RigGateway.Device.Pressure;

namespace RigGateway.Device.Pacing;

/// <summary>
/// The safety rule that the main pressure's sensor responds. With the air off a board may also repeat one reading, so
/// a constant is a fault only if the rig cannot have come to rest at it. Times are seconds.
/// </summary>
internal sealed class StuckPressureMonitor(double minMmHg)
{
    // Longer than a beat at 30 bpm, of which a rig with a small R·C spends most at its rest level.
    private const double MinStuckSeconds = 3, MinStuckBeats = 1.5;

    // The history before a run is analysed once the run is this long, and not for every sample.
    private const double AnalysisDelaySeconds = 0.5;

    private readonly PressureHistory _history = new();
    private readonly RestPressure _rest = new(minMmHg);
    private readonly FlowRiseDetector _flow = new();
    private Sample _first = new(double.NaN, double.NaN);
    private ConstantRun? _run;
    private bool _beganWhileBeating;
    private bool _hasTimedOut;
    private double _beatingSeconds;
    private double _lastTime;
    private double _calibratedMmHg;

    /// <summary>Set once the valve has beaten for long enough on a stuck reading, until the reading changes.</summary>
    public Fault? Fault => _hasTimedOut && IsStuck()
        ? new Fault(FaultCode.PressureStuck, FaultMessages.PressureStuck(_first.Value))
        : null;

    public void RecordPumpStart(double now) => _rest.RecordPumpStart(now);

    public void AddFlow(double time, double mlPerS) => _flow.Add(time, mlPerS);

    /// <param name="periodSeconds">The period of the valve's beats; null while it is stopped or in a pause.</param>
    public void AddSample(double time, double rawMmHg, double calibratedMmHg, double? periodSeconds)
    {
        var sample = new Sample(time, rawMmHg);
        _history.Add(sample);
        _rest.Add(sample);
        if (!PressureHistory.AreEqual(rawMmHg, _first.Value))
        {
            (_first, _run, _beganWhileBeating) = (sample, null, periodSeconds is not null);
            (_beatingSeconds, _hasTimedOut) = (0, false);
            _flow.Reset();
        }
        else if (periodSeconds is { } period)
        {
            _beatingSeconds += time - _lastTime;
            _hasTimedOut |= _beatingSeconds >= Math.Max(MinStuckSeconds, MinStuckBeats * period);
        }

        (_lastTime, _calibratedMmHg) = (time, calibratedMmHg);
        if (_run is null && time - _first.Time >= AnalysisDelaySeconds)
        {
            _run = AnalyzeRun(_history.Samples);
        }
    }

    private ConstantRun AnalyzeRun(ReadOnlySpan<Sample> samples)
    {
        var precedingCount = 0;
        while (samples[precedingCount].Time < _first.Time)
        {
            precedingCount++;
        }

        return ConstantRun.Create(samples[..precedingCount], _first, _history.ResolutionMmHg);
    }

    private bool IsStuck()
    {
        if (_run is null)
        {
            return false;
        }

        // A coarse reading can hide the small rise of pressure that a rise of flow proves.
        if (_flow.HasRisen && _history.ResolutionMmHg < 4)
        {
            return true;
        }

        if (_run.BeganInNoise)
        {
            return true;
        }

        // While the pump is stopped, a jump may be a stopcock that was opened to zero the sensor.
        if (_run.BeganWithJump && _beganWhileBeating)
        {
            return true;
        }

        if (_run.BeganSlowly)
        {
            return false;
        }

        return !_rest.IsRestLevel(_first.Value, _calibratedMmHg, _run.PrecedingMinMmHg);
    }
}

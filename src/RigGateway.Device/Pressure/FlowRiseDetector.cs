namespace RigGateway.Device.Pressure;

/// <summary>Detects a lasting rise of the flow since the last reset, which must raise the pressure too.</summary>
internal sealed class FlowRiseDetector
{
    // Through the smallest usual resistance, 0.3 mmHg·s/mL, this is 4.5 mmHg.
    private const double MinRiseMlPerS = 15;

    // A bubble in an ultrasonic meter gives a short spike of any size, which these limits keep from counting.
    private const double MaxFlowMlPerS = 300, FilterSeconds = 0.25, MinRiseSeconds = 1, DecayRatio = 0.1;

    private double _lastTime = double.NaN;
    private double _filteredMlPerS;
    private double _minMlPerS = double.PositiveInfinity;
    private double _riseSeconds;

    public bool HasRisen { get; private set; }

    public void Add(double time, double mlPerS)
    {
        var flow = Math.Min(Math.Abs(mlPerS), MaxFlowMlPerS);
        if (double.IsNaN(_lastTime))
        {
            (_lastTime, _filteredMlPerS) = (time, flow);
        }

        var seconds = Math.Clamp(time - _lastTime, 0, 2 * FilterSeconds);
        _minMlPerS = Math.Min(_minMlPerS, _filteredMlPerS);
        _filteredMlPerS += (flow - _filteredMlPerS) * (1 - Math.Exp(-seconds / FilterSeconds));
        _lastTime = time;
        var isRaised = _filteredMlPerS - _minMlPerS >= MinRiseMlPerS;
        _riseSeconds = Math.Max(0, _riseSeconds + (isRaised ? seconds : -DecayRatio * seconds));
        HasRisen |= _riseSeconds >= MinRiseSeconds;
    }

    public void Reset() => (_minMlPerS, _riseSeconds, HasRisen) = (double.PositiveInfinity, 0, false);
}

namespace RigGateway.Device.Pressure;

/// <summary>Decides which constant readings are possible for a rig at rest, as it is with the air off.</summary>
internal sealed class RestPressure(double minMmHg)
{
    // An unplugged MPX5050 reads -16.7 mmHg. This allows for the offset of one that is not calibrated.
    private const double MinMmHg = -12;

    // The head of a reservoir 40 cm above the transducer.
    private const double MaxMmHg = 30;

    // The zero of the thesis, which a lab may keep as an offset.
    private const double ThesisZeroMmHg = 70;
    private const double ToleranceMmHg = 5;

    private readonly SteadyPressureDetector _steadyPressure = new(minMmHg);
    private double? _startLevelMmHg;
    private double? _measuredMmHg;
    private double _latestMmHg = double.PositiveInfinity;
    private double _startReadingMmHg = double.PositiveInfinity;

    /// <summary>Whether a reading lies below the range at rest, and no calibration accounts for that.</summary>
    public static bool IsBelowRange(double rawMmHg, double calibratedMmHg)
    {
        if (rawMmHg >= MinMmHg)
        {
            return false;
        }

        // A calibration to the thesis's zero makes an unplugged sensor's reading positive.
        if (rawMmHg > 2 * MinMmHg && Math.Abs(calibratedMmHg - rawMmHg - ThesisZeroMmHg) <= ToleranceMmHg)
        {
            return true;
        }

        return calibratedMmHg < MinMmHg;
    }

    public void Add(Sample raw)
    {
        _steadyPressure.Add(raw);
        _latestMmHg = raw.Value;

        // The level before a start is a measurement only once the sensor has shown that it responds.
        if (raw.Value - _startLevelMmHg > ToleranceMmHg)
        {
            (_measuredMmHg, _startLevelMmHg) = (_startLevelMmHg, null);
        }

        if (raw.Value < _measuredMmHg - ToleranceMmHg)
        {
            _measuredMmHg = null;
        }
    }

    public void RecordPumpStart(double now) =>
        (_startLevelMmHg, _startReadingMmHg) = (_steadyPressure.GetSteadyLevel(now), _latestMmHg);

    /// <param name="recentMinMmHg">The lowest raw reading of the seconds before this level began.</param>
    public bool IsRestLevel(double rawMmHg, double calibratedMmHg, double recentMinMmHg)
    {
        if (Math.Abs(rawMmHg) <= ToleranceMmHg || Math.Abs(calibratedMmHg) <= ToleranceMmHg)
        {
            return true;
        }

        // A pump only raises the pressure, so rest lies below the pulse and below the reading at the start.
        if (rawMmHg > Math.Min(recentMinMmHg, _startReadingMmHg) + ToleranceMmHg)
        {
            return false;
        }

        if (_measuredMmHg is { } measuredMmHg)
        {
            return rawMmHg <= measuredMmHg + ToleranceMmHg;
        }

        return IsInDefaultRange(rawMmHg) || IsInDefaultRange(calibratedMmHg);
    }

    private static bool IsInDefaultRange(double mmHg) =>
        mmHg is >= MinMmHg and <= MaxMmHg || Math.Abs(mmHg - ThesisZeroMmHg) <= ToleranceMmHg;
}

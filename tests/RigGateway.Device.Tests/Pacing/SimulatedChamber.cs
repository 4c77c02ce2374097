namespace RigGateway.Device.Tests.Pacing;

/// <summary>A seeded two-element Windkessel behind a pump with a half-sine stroke, and a relief valve.</summary>
internal sealed class SimulatedChamber
{
    private const double MaxStepSeconds = 0.005, AirTimeConstantSeconds = 0.1;

    private readonly Random _random;
    private readonly double _resistance, _compliance, _unitStrokeMl;
    private double _phase, _air, _mmHg;

    public SimulatedChamber(Random random)
    {
        _random = random;
        (_resistance, _compliance) = (DrawLogUniform(0.3, 4), DrawLogUniform(0.3, 3));
        (Bpm, Duty) = (DrawLogUniform(30, 180), random.NextBetween(0.25, 0.6));
        RestMmHg = random.Next(4) switch { 0 => 70, 1 => random.NextBetween(-8, 25), _ => 0 };

        // The stroke is scaled so that an air setting of x gives a steady peak of x mmHg above the rest level.
        (_unitStrokeMl, _air, Air, IsBeating) = (1, 1, 1, true);
        var peakMmHg = 0.0;
        for (var time = 0.0; time < 4 + 5 * _resistance * _compliance; time += MaxStepSeconds)
        {
            AdvanceTime(MaxStepSeconds);
            peakMmHg = Math.Max(peakMmHg, _mmHg);
        }

        (_unitStrokeMl, _air, Air, IsBeating, _mmHg, _phase) = (1 / peakMmHg, 0, 0, false, 0, 0);
    }

    public double Bpm { get; set; }

    public double Duty { get; }

    public double RestMmHg { get; }

    /// <summary>The steady peak in mmHg above the rest level that the air supply is set for.</summary>
    public double Air { get; set; }

    public bool IsBeating { get; set; }

    /// <summary>The pressure above the rest level at which the relief valve opens, and its noise when open.</summary>
    public (double MmHg, double NoiseMmHg) Relief { get; set; } = (double.PositiveInfinity, 0);

    public double PressureMmHg { get; private set; }

    public double OutflowMlPerS => _mmHg / _resistance;

    public double DrawNormal() =>
        Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(Math.Tau * _random.NextDouble());

    public void AdvanceTime(double seconds)
    {
        var stepCount = (int)Math.Ceiling(seconds / MaxStepSeconds);
        var step = seconds / stepCount;
        for (var i = 0; i < stepCount; i++)
        {
            _air += (Air - _air) * step / AirTimeConstantSeconds;
            _phase = IsBeating ? (_phase + step * Bpm / 60) % 1 : 0;
            var inflow = IsBeating && _phase < Duty
                ? _air * _unitStrokeMl * Math.PI / 2 / (Duty * 60 / Bpm) * Math.Sin(Math.PI * _phase / Duty)
                : 0;
            _mmHg = Math.Min(Relief.MmHg, _mmHg + (inflow - OutflowMlPerS) / _compliance * step);
        }

        PressureMmHg = RestMmHg + _mmHg + (_mmHg >= Relief.MmHg ? Relief.NoiseMmHg * DrawNormal() : 0);
    }

    private double DrawLogUniform(double min, double max) => min * Math.Pow(max / min, _random.NextDouble());
}

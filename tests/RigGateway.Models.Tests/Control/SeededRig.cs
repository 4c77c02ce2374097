using RigGateway.Models.Control;

namespace RigGateway.Models.Tests.Control;

/// <summary>
/// One of a family of rigs, which shares nothing with the demo. A pump that fills along an S-curve in diastole, and
/// slips under load, gives a half sine of flow to a chamber and a tap that is between laminar and turbulent.
/// </summary>
internal sealed class SeededRig
{
    private const int SliceCount = 40;
    private const double Duty = 0.4;

    private readonly Random _random;
    private readonly double _fillSeconds, _slip, _exponent, _floor, _seconds, _noise, _strokeScale = 1;
    private double _mmHg;

    /// <param name="fillsSlowly">Whether its pressure peaks well inside the range of rates.</param>
    public SeededRig(int seed, bool fillsSlowly = false)
    {
        _random = new Random(seed);
        (_slip, _exponent, _floor) = (DrawBetween(0, 0.3), DrawBetween(0.75, 1), DrawBetween(0, 15));
        (_seconds, _noise) = (DrawBetween(0.6, 3), DrawBetween(0.05, 0.4));
        _fillSeconds = fillsSlowly ? DrawBetween(0.3, 0.5) : DrawBetween(0.08, 0.22);
        (UsualBpm, UsualMmHg) = (DrawBetween(50, 80), DrawBetween(60, 120));
        _mmHg = UsualMmHg;
        _strokeScale = 1 / (GetStroke(UsualBpm) * UsualBpm / 60);
    }

    /// <summary>The rate that gives about <see cref="UsualMmHg"/> with the tap at 1.</summary>
    public double UsualBpm { get; }

    public double UsualMmHg { get; }

    /// <summary>The tap's resistance, as a fraction of the usual.</summary>
    public double Tap { get; set; } = 1;

    /// <summary>Whether the transducer reads a small fraction of the pressure.</summary>
    public bool Loose { get; set; }

    public double Now { get; private set; }

    /// <summary>The true pulse pressure of the last beat.</summary>
    public double PulseMmHg { get; private set; }

    /// <summary>The true mean at a steady rate.</summary>
    public double GetSteadyPressure(double bpm) =>
        Enumerable.Range(0, (int)(bpm / 2)).Select(_ => SimulateBeat(bpm).Mean).ToList()[^1];

    /// <summary>A beat is found only during the next, so a new rate holds from the one after that.</summary>
    public List<(double T, double Bpm, double MmHg, HoldLimit? Limit)> RunController(
        PressureController controller, double seconds)
    {
        List<(double, double, double, HoldLimit?)> beats = [];
        for (var (start, bpm) = (Now, controller.Bpm); Now < start + seconds;)
        {
            var (next, beat) = (controller.Bpm, SimulateBeat(bpm));
            var (gain, noise) = (Loose ? 0.02 : 1, DrawBetween(-_noise, _noise));
            controller.AddBeat(Now, bpm, gain * beat.Max + noise, gain * beat.Min + noise, gain * beat.Mean + noise);
            controller.CheckPulseTimeout(Now);
            beats.Add((Now - start, bpm, beat.Mean, controller.Limit));
            bpm = next;
        }

        return beats;
    }

    private double DrawBetween(double min, double max) => min + (max - min) * _random.NextDouble();

    private double GetStroke(double bpm) => _strokeScale * (1 - _slip * _mmHg / UsualMmHg / 1.5)
        * (1 - Math.Exp(-Math.Pow((1 - Duty) * 60 / bpm / _fillSeconds, 2)));

    // Flows are fractions of the usual mean flow.
    private (double Max, double Min, double Mean) SimulateBeat(double bpm)
    {
        var (period, stroke, span) = (60 / bpm, GetStroke(bpm), UsualMmHg - _floor);
        var trace = new double[SliceCount];
        for (var slice = 0; slice < SliceCount; slice++)
        {
            var phase = (slice + 0.5) / SliceCount / Duty;
            var inflow = phase < 1 ? stroke * Math.PI / 2 / (Duty * period) * Math.Sin(Math.PI * phase) : 0;
            var outflow = Math.Pow(Math.Max(0, _mmHg - _floor) / span / Tap, _exponent);
            trace[slice] = _mmHg += (inflow - outflow) * span / _seconds * period / SliceCount;
        }

        (Now, PulseMmHg) = (Now + period, trace.Max() - trace.Min());
        return (trace.Max(), trace.Min(), trace.Average());
    }
}

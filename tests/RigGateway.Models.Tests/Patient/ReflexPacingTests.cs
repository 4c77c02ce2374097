using CsCheck;
using RigGateway.Models.Patient;

namespace RigGateway.Models.Tests.Patient;

public class ReflexPacingTests
{
    /// <summary>85 mL a second through 1.24 mmHg·s/mL.</summary>
    private const double RestingMean = 105.4;

    [Theory]
    [InlineData(50, 1)]
    [InlineData(100, 1)]
    [InlineData(150, 1)]
    [InlineData(100, ReflexPacing.MaxGain)]
    public void At_the_set_point_the_starting_period_holds(double rateHz, double gain)
    {
        var beats = new ReflexRig(new ReflexPacing(RestingMean, gain, startingPeriod: 1), rateHz).RunBeats(60);

        Assert.All(beats, beat => Assert.Equal(1, beat.Period, 0.002));
    }

    [Fact]
    public void Gaps_in_the_pressure_cause_no_bump()
    {
        var rig =
            new ReflexRig(new ReflexPacing(RestingMean, 1, 1))
            { IsLost = time => time % 4.3 < 0.6 || time % 1.7 < 0.03 };

        Assert.All(rig.RunBeats(60), beat => Assert.Equal(1, beat.Period, 0.005));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(2)]
    [InlineData(1)]
    [InlineData(ReflexPacing.MaxGain)]
    public void Closing_the_tap_slows_the_pump_stably_and_the_mean_settles_nearer_its_old_value(double gain)
    {
        var rig = new ReflexRig(new ReflexPacing(RestingMean, gain, 1));
        rig.RunBeats(10);

        rig.Resistance *= 1.4;
        var settled = rig.RunBeats(120)[^20..];

        Assert.All(settled, beat => Assert.Equal(settled[^1].Period, beat.Period, 0.005));
        Assert.InRange(settled[^1].Period, 1.04, 1.4);
        Assert.InRange(settled[^1].Mean, RestingMean, 1.4 * RestingMean - 5);
    }

    [Fact]
    public void With_no_gain_the_mean_rises_with_the_resistance()
    {
        var last = new ReflexRig(new ReflexPacing(RestingMean, 0, 1)) { Resistance = 1.24 * 1.4 }.RunBeats(30)[^1];

        Assert.Equal(1, last.Period);
        Assert.Equal(1.4 * RestingMean, last.Mean, 0.2);
    }

    [Fact]
    public void A_higher_set_point_speeds_the_pump()
    {
        var last = new ReflexRig(new ReflexPacing(RestingMean + 30, 1, 1)).RunBeats(60)[^1];

        Assert.InRange(last.Period, 0.78, 0.96);
    }

    [Fact]
    public void The_nerves_rest_at_the_middle_of_the_baroreceptor_curve_and_saturate_far_above_it()
    {
        var reflex = new ReflexPacing(100, 1, 1);
        Assert.Equal((2.52 + 47.78) / 2, reflex.BaroreceptorFiring, 6);

        for (var sample = 0; sample < 3000; sample++)
        {
            reflex.AddPressure(sample / 100.0, 250);
        }

        Assert.Equal(47.78, reflex.BaroreceptorFiring, 0.01);
        Assert.Equal(2.148, reflex.SympatheticFiring, 0.01);
        Assert.Equal(7.225, reflex.VagalFiring, 0.01);
    }

    [Fact]
    public void No_samples_whatever_take_the_period_out_of_its_limits()
    {
        var wild = Gen.OneOf(Gen.Double[-100, 400], Gen.Double, Gen.Const(double.NaN));
        var interval = Gen.Frequency((50, Gen.Double[-0.01, 0.12]), (1, Gen.Double));
        Gen.Select(interval, wild).Array[300].CheckProperty(50, samples =>
        {
            var (reflex, time) = (new ReflexPacing(100, ReflexPacing.MaxGain, 1), 0.0);
            foreach (var (elapsed, mmHg) in samples)
            {
                reflex.AddPressure(time += elapsed, mmHg);
                Assert.InRange(reflex.Period, 0.3, 2);
            }
        });
    }

    [Theory]
    [InlineData(double.NaN, 1, 1, "setPointMmHg")]
    [InlineData(100, -1, 1, "gain")]
    [InlineData(100, 1, 0, "startingPeriod")]
    public void A_setting_outside_its_limits_is_rejected(double setPoint, double gain, double period, string named) =>
        Assert.StartsWith(
            named, Assert.ThrowsAny<ArgumentException>(() => new ReflexPacing(setPoint, gain, period)).Message);

    /// <summary>A two-element Windkessel, settled at 60 bpm, whose pump ejects 85 mL in 40 % of each beat.</summary>
    private sealed class ReflexRig
    {
        private const double Compliance = 1.15;
        private const int StepsPerBeat = 2000;

        private readonly ReflexPacing? _reflex;
        private readonly double _rateHz;
        private double _time;
        private double _nextSample;
        private double _pressure = 80;

        public ReflexRig(ReflexPacing reflex, double rateHz = 100)
        {
            RunBeats(20);
            (_reflex, _rateHz, _nextSample) = (reflex, rateHz, _time);
        }

        public double Resistance { get; set; } = 1.24;

        public Func<double, bool> IsLost { get; init; } = _ => false;

        public List<(double Period, double Mean)> RunBeats(int beats) =>
            [.. Enumerable.Range(0, beats).Select(_ => SimulateBeat(_reflex?.Period ?? 1))];

        private (double Period, double Mean) SimulateBeat(double period)
        {
            var (step, systole, sum) = (period / StepsPerBeat, 0.4 * period, 0.0);
            for (var i = 0; i < StepsPerBeat; i++)
            {
                var phase = (i + 0.5) * step / systole;
                var inflow = phase < 1 ? 85 * Math.PI / (2 * systole) * Math.Sin(Math.PI * phase) : 0;
                _pressure += step * (inflow - _pressure / Resistance) / Compliance;
                _time += step;
                sum += _pressure;
                if (_reflex is not null && _time >= _nextSample)
                {
                    _reflex.AddPressure(_time, IsLost(_time) ? double.NaN : _pressure);
                    _nextSample += 1 / _rateHz;
                }
            }

            return (period, sum / StepsPerBeat);
        }
    }
}

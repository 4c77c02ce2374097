using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using RigGateway.Models.Cuff;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Tests.Cuff;

public class VirtualCuffTests
{
    private static readonly TestWave Wave = new();

    [Theory]
    [InlineData(10.25, 124.824)]
    [InlineData(20.25, 103.387)]
    [InlineData(30.25, 80.862)]
    public void The_air_has_the_published_pressure(double time, double mmHg) =>
        Assert.Equal(
            mmHg, new VirtualCuff().SimulateAirPressure(Wave.GetPressureAt, Wave.Reference).GetValueAt(time), 0.001);

    [Theory]
    [InlineData(120, 80, 55)]
    [InlineData(220, 70, 86)]
    [InlineData(50, 25, 32)]
    public void The_deflation_covers_a_wide_pulse_and_stops_at_zero(
        double systolic,
        double diastolic,
        double seconds) =>
        Assert.Equal(seconds, VirtualCuff.GetDuration(new TestWave(systolic, diastolic).Reference), 1e-9);

    [Fact]
    public void Each_filter_is_3_dB_down_at_its_corner()
    {
        Assert.Equal(
            Math.Sqrt(0.5), GetAmplitude(Instrument.Single24Bit.ConvertChannels(CreateSine(14.1, 1)).Cuff), 0.005);
        Assert.Equal(Math.Sqrt(0.5), GetAmplitude(
            Instrument.TwoChannel.ConvertChannels(CreateSine(0.17, 1)).Oscillation!), 0.01);
    }

    [Fact]
    public void The_converters_round_and_clip()
    {
        // 5 V are 1050 mmHg in the cuff's channel, and 17.5 mmHg about zero in the oscillation's.
        var (cuff, oscillation) = Instrument.TwoChannel.ConvertChannels(CreateSine(2, 20));

        Assert.All(cuff.Select(mmHg => mmHg * 4096 / 1050), code => Assert.Equal(Math.Round(code), code, 1e-6));
        Assert.Equal(-8.75, oscillation!.Min(), 1e-9);
        Assert.Equal(8.75 - 17.5 / 4096, oscillation!.Max(), 1e-9);
    }

    [Fact]
    public void Disturbances_have_their_size_and_place_and_follow_the_seed()
    {
        var noise = new Disturbances { NoiseMmHg = 0.4 };
        var moved = GetDisturbance(new Disturbances { MovementAtSeconds = 20 });

        Assert.Equal(0.4, GetDisturbance(noise).StandardDeviation(), 0.01);
        Assert.Equal(GetDisturbance(noise), GetDisturbance(noise));
        Assert.NotEqual(GetDisturbance(noise), GetDisturbance(noise with { Seed = 2 }));
        Assert.Equal(2, GetAmplitude(GetDisturbance(new Disturbances { HumMmHg = 2, MainsHz = 60 })), 0.01);
        Assert.Equal([(4001, 4199)], moved.FindRuns(mmHg => mmHg > 0));
        Assert.InRange(moved.Max(), 4, 10);

        static double[] GetDisturbance(Disturbances disturbances) =>
            disturbances.ApplyToSignal(new Signal(new double[20_000], 200)).Values.ToArray();
    }

    [Fact]
    public void The_population_has_its_means_spreads_and_correlations()
    {
        var random = new Random(1);
        var subjects = Enumerable.Range(0, 5000).Select(_ => Population.DrawSubject(random)).ToList();
        double[] systolic = [.. subjects.Select(p => p.Pressure.SystolicMmHg)],
            diastolic = [.. subjects.Select(p => p.Pressure.DiastolicMmHg)];
        double[] a = [.. subjects.Select(p => p.Artery.CollapsePerMmHg)],
            b = [.. subjects.Select(p => p.Artery.DistensionPerMmHg)];

        foreach (var (values, mean, sd) in new[]
            { (systolic, 140, 10), (diastolic, 80, 5), (a, 0.09, 0.02), (b, 0.027, 0.004) })
        {
            Assert.Equal(mean, values.Mean(), 0.05 * sd);
            Assert.Equal(sd, values.StandardDeviation(), 0.05 * sd);
        }

        Assert.Equal(0.2, Correlation.Pearson(systolic, diastolic), 0.04);
        Assert.Equal(-0.6, Correlation.Pearson(systolic, a), 0.04);
        Assert.Equal(-0.3, Correlation.Pearson(diastolic, b), 0.04);
        Assert.Equal(0.5, Correlation.Pearson(a, b), 0.04);
    }

    private static Signal CreateSine(double hz, double amplitudeMmHg) => new(
        Generate.Sinusoidal(40_000, 200, hz, amplitudeMmHg, 100), 200);

    private static double GetAmplitude(double[] values) =>
        Math.Sqrt(2) * values[(values.Length / 2)..].StandardDeviation();
}

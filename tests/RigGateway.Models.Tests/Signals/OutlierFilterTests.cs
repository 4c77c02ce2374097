using RigGateway.Models.Analysis;
using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Tests.Analysis;
using RigGateway.Models.Windkessels;
using static RigGateway.Models.Tests.Analysis.TestSignals;
using static RigGateway.Models.Windkessels.WindkesselKind;

namespace RigGateway.Models.Tests.Signals;

public class OutlierFilterTests
{
    private static readonly Windkessel Model = new(Wk3, 0.9, 1.4, 0.06);

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(0, 2)]
    [InlineData(255, 1)]
    [InlineData(double.NaN, 1)]
    public void Failed_reads_of_the_pressure_change_no_result(double value, int runLength)
    {
        var (pressure, flow) = RecordModel(Model, 16, rateHz: 100);
        var expected = ArterialAnalysis.Of(pressure, flow);

        var analysis = ArterialAnalysis.Of(ReplaceSamples(pressure, value, interval: 113, runLength), flow);

        Assert.Equal(double.IsNaN(value) ? 0 : 14 * runLength, analysis.OutlierCount);
        Assert.Empty(analysis.Warnings);
        Assert.Equal(expected.Beats!.Count, analysis.Beats!.Count);
        AssertNear(Model.C, analysis.Fits[Wk3]!.C, 0.005);
        AssertNear(expected.Waves!.Zc, analysis.Waves!.Zc, 0.02);
    }

    [Theory]
    [InlineData(-300)]
    [InlineData(1023)]
    public void Failed_reads_of_the_flow_change_no_result(double value)
    {
        var (pressure, flow) = RecordModel(Model, 16, rateHz: 100);

        var analysis = ArterialAnalysis.Of(pressure, ReplaceSamples(flow, value, interval: 113, runLength: 1));

        Assert.Equal(14, analysis.OutlierCount);
        AssertNear(Model.R, analysis.Fits[Wk3]!.R, 0.005);
    }

    [Fact]
    public void The_backflow_spike_of_a_closing_valve_is_kept()
    {
        var (pressure, flow) = RecordModel(Model, 16, rateHz: 100);
        var withSpikes = flow.MapSamples((time, mlPerS) => Math.Round(100 * time) % 80 == 34 ? -150 : mlPerS);

        var filtered = OutlierFilter.FilterFlow(
            withSpikes, [.. BeatDetector.DetectBeats(pressure).Select(beat => beat.Onset)]);

        Assert.Same(withSpikes, filtered.Signal);
    }

    [Theory]
    [InlineData(15, 0.5)]
    [InlineData(100, 0.5)]
    [InlineData(100, 6)]
    [InlineData(1000, 3)]
    public void Noise_and_coarse_sampling_give_no_outlier(double rateHz, double noiseMmHg)
    {
        var pressure = RecordModel(Model, 100, rateHz).Pressure.WithNoise(noiseMmHg, seed: 3);

        Assert.Same(pressure, OutlierFilter.FilterPressure(pressure).Signal);
    }

    [Fact]
    public void The_input_is_unchanged_and_a_long_gap_stays_a_gap()
    {
        double[] values = [90, 90, -1, .. Enumerable.Repeat(92, 20), .. Enumerable.Repeat(double.NaN, 4), 92, 92];

        var filtered = OutlierFilter.FilterPressure(new Signal(values, 100)).Signal;

        Assert.Equal((-1, 91, 4), (values[2], filtered.Values[2], filtered.Values.Count(double.NaN)));
    }

    private static Signal ReplaceSamples(Signal signal, double value, int interval, int runLength) => signal.MapSamples(
        (time, original) => (signal.GetIndex(time) + interval - 50) % interval < runLength ? value : original);
}

using CsCheck;
using RigGateway.Models.Analysis;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;
using static RigGateway.Models.Tests.Analysis.TestSignals;
using static RigGateway.Models.Windkessels.WindkesselKind;

namespace RigGateway.Models.Tests.Analysis;

/// <summary>What each kind of signal supports, and that the rest is excluded with its reason.</summary>
public class SupportTests
{
    private static readonly Message Wk2Fit = ResultMessages.ModelFit("wk2");
    private static readonly Windkessel Rig = new(Wk2, 1.05, 1.3);
    private static readonly AnalysisOptions Outflow = new() { FlowPosition = FlowPosition.Outflow };

    [Fact]
    public void Pressure_alone_gives_beats_and_the_decay()
    {
        var analysis = ArterialAnalysis.Of(RecordModel(Windkessel.CreateTextbook(Wk3)).Pressure);

        AssertNear(75, analysis.Beats!.Bpm, 0.001);
        AssertNear(105, analysis.Beats.MeanMmHg, 0.001);
        AssertNear(1, analysis.Decay!.TauS, 0.005);
        Assert.All(analysis.Fits.Values, Assert.Null);
        AssertNothingOfInflow(analysis, AnalysisMessages.NoFlow);
    }

    [Theory]
    [InlineData(0, 40)]
    [InlineData(70, 40)]
    [InlineData(70, 600)]
    public void An_outflow_gives_the_floor_R_and_C_but_no_impedance(double floor, double seconds)
    {
        var (pressure, flow) = CreateRigRecording(floor, seconds);

        var analysis = ArterialAnalysis.Of(pressure, flow, Outflow);

        var fit = analysis.Fits[Wk2]!;
        Assert.Equal(floor, fit.FloorMmHg!.Value, 3.0);
        AssertNear(Rig.R, fit.R, 0.03);
        AssertNear(Rig.C, fit.C, 0.05);
        AssertNear(80, analysis.StrokeMl, 0.01);
        AssertNear(500, analysis.AveragedBeat!.DerivedInflowMlPerS!.Max(), 0.1);
        Assert.InRange(fit.RmsMmHg!.Value, 0.4, 2);
        Assert.Null(analysis.Fits[Wk3]);
        AssertNothingOfInflow(analysis, AnalysisMessages.ProbeAtOutflow);
    }

    [Fact]
    public void A_given_floor_is_used_for_an_outflow_even_against_the_data()
    {
        var (pressure, flow) = CreateRigRecording(70, 40);

        var fit = ArterialAnalysis.Of(pressure, flow, Outflow with { FloorMmHg = 0 }).Fits[Wk2]!;

        AssertNear(Rig.R + 0.7, fit.R, 0.01);
    }

    [Theory]
    [InlineData(70.0)]
    [InlineData(null)]
    public void Signals_from_different_times_are_combined_by_their_means(double? floor)
    {
        var (pressure, flow) = CreateRigRecording(70, 40);
        var later = new Signal(flow.Values[33..200].ToArray(), flow.RateHz);

        var analysis = ArterialAnalysis.Of(pressure, later, Outflow with { Simultaneous = false, FloorMmHg = floor });

        AssertNear(Rig.R, analysis.Fits[Wk2]!.R, floor is null ? 0.1 : 0.01);
        AssertNear(Rig.C, analysis.Fits[Wk2]!.C, 0.05);
        Assert.Null(analysis.AveragedBeat!.FlowMlPerS);
        Assert.Equal(floor is null, analysis.Warnings.Any(warning => warning.Contains("floor")));
        AssertNothingOfInflow(analysis, AnalysisMessages.NotSimultaneous);
    }

    [Fact]
    public void A_rigs_floor_is_never_assumed()
    {
        var (pressure, flow) = CreateRigRecording(70, 5);

        var analysis = ArterialAnalysis.Of(pressure.WithNoise(2, seed: 5), flow, Outflow with { Simultaneous = false });

        Assert.Null(analysis.Fits[Wk2]);
        Assert.Null(analysis.Decay);
        Assert.Equal(AnalysisMessages.NoFloor, GetReason(analysis, ResultMessages.Fits));
    }

    [Fact]
    public void A_slow_inflow_gives_only_two_elements()
    {
        var flow =
            SampleFunction(t => Enumerable.Range(0, 20).Average(i => Inflow.At(t - (i + 0.5) * 0.005)), 30, rateHz: 10);

        var analysis = ArterialAnalysis.Of(RecordModel(Rig, 30, 100).Pressure, flow);

        AssertNear(Rig.C, analysis.Fits[Wk2]!.C, 0.05);
        AssertNothingOfInflow(analysis, AnalysisMessages.InflowTooSlow);
    }

    [Fact]
    public void Early_systolic_methods_need_a_hundred_samples_a_second()
    {
        var (pressure, flow) = RecordModel(Windkessel.CreateTextbook(Wk3), rateHz: 50);

        var analysis = ArterialAnalysis.Of(pressure, flow);

        Assert.Equal((null, null, null), (analysis.Waves!.Aix1, analysis.Waves.Aix5, analysis.Waves.ZcSlope));
        Assert.Contains(
            "100 samples", analysis.LeftOut.Single(omission => omission.ResultName == ResultMessages.Shim).Reason);
        AssertNear(1, analysis.Fits[Wk3]!.C, 0.02);
    }

    [Fact]
    public void A_reversed_probe_gives_no_fit()
    {
        var (pressure, flow) = RecordModel(Rig);

        AssertNothingOfInflow(
            ArterialAnalysis.Of(pressure, flow.MapSamples((_, q) => -q)), AnalysisMessages.MeansNotPositive);
    }

    [Fact]
    public void A_flat_line_gives_nothing()
    {
        var analysis =
            ArterialAnalysis.Of(SampleFunction(_ => 90, 20).WithNoise(0.5, seed: 6), SampleFunction(_ => 50, 20));

        Assert.Equal((0, null, null), (analysis.Beats!.Count, analysis.Beats.SystolicMmHg, analysis.Beats.Category));
        AssertNear(3, analysis.FlowLPerMin, 1e-9);
        AssertNothingOfInflow(analysis, AnalysisMessages.NoUsableBeat);
    }

    [Fact]
    public void A_change_of_state_is_warned_of()
    {
        var pressure = RecordModel(Rig, seconds: 40).Pressure;

        Assert.Empty(ArterialAnalysis.Of(pressure).Warnings);
        Assert.Contains("steady", Assert.Single(ArterialAnalysis.Of(pressure.MapSamples((t, p) => p + t)).Warnings));
    }

    [Fact]
    public void Progress_rises_and_a_cancellation_stops_the_work()
    {
        var (pressure, flow) = RecordModel(Rig);
        using var cancellation = new CancellationTokenSource();
        var seen = new List<double>();

        ArterialAnalysis.Of(pressure, flow, progress: seen.Add);

        Assert.Equal(seen.Order(), seen);
        Assert.Equal(1, seen[^1]);
        Assert.Throws<OperationCanceledException>(
            () => ArterialAnalysis.Of(pressure, flow, null, _ => cancellation.Cancel(), cancellation.Token));
    }

    [Fact]
    public void Any_signals_give_a_result_or_the_reason_why_not() =>
        Gen.Select(
            Gen.Double[-20, 220].Array[2, 9], Gen.Double[-200, 600].Array[1, 9], Gen.Double[0.2, 2.2], Gen.Double[0, 7],
            Gen.Int[0, 9999])
            .CheckProperty(
                300, input => AssertResultOrReason(input.Item1, input.Item2, input.Item3, input.Item4, input.Item5));

    [Fact]
    public void A_fit_that_alone_is_rejected_has_a_reason_of_its_own() =>
        Assert.Contains(
            AssertResultOrReason([6.737605665730015, -17.0 / 14, 0], [3, 0], 1, 3, 8584).LeftOut,
            omission => omission.ResultName == Wk2Fit);

    /// <summary>Analyses two repeated polygons, with options and rates that follow from one number.</summary>
    private static ArterialAnalysis AssertResultOrReason(
        double[] pressures, double[] flows, double period, double seconds, int choice)
    {
        double[] rates = [4, 12, 45, 130];
        var options = new AnalysisOptions
        {
            FlowPosition = choice % 3 == 0 ? FlowPosition.Outflow : FlowPosition.Inflow,
            Simultaneous = choice % 7 != 0,
            FitFloor = choice % 5 == 0,
            FloorMmHg = choice % 11 == 0 ? choice % 150 : null,
            OnePeriod = choice % 13 < 4,
            ZcRule = (ZcRule)(choice % 17 % 2),
        };
        var analysis = ArterialAnalysis.Of(
            RepeatCorners(pressures, rates[choice % 19 % 4]), RepeatCorners(flows, rates[3 - choice % 23 / 7]),
            options);
        Assert.True(analysis.Fits[Wk2] is not null
            || analysis.LeftOut.Any(o => o.ResultName == ResultMessages.Fits || o.ResultName == Wk2Fit));
        Assert.True(analysis.Waves is not null || analysis.LeftOut.Any(o => o.ResultName == ResultMessages.Waves));
        return analysis;

        Signal RepeatCorners(double[] corners, double rateHz) => SampleFunction(
            t => new Signal((double[])[.. corners, corners[0]], corners.Length / period).GetValueAt(t % period),
            seconds, rateHz);
    }

    /// <summary>Whole mmHg at 100 Hz, and a probe after the resistance that averages over 100 ms.</summary>
    private static (Signal Pressure, Signal Flow) CreateRigRecording(double floor, double seconds)
    {
        var response = Rig.Settle(Inflow);
        return (
            RecordModel(Rig, seconds, 100, floor).Pressure.WithNoise(0.4, seed: 7).MapSamples((_, p) => Math.Round(p)),
            SampleFunction(
                t => Enumerable.Range(0, 10).Average(i => response.PressureAt(t + 0.8 - (i + 0.5) * 0.01)) / Rig.R,
                seconds, 10)
                .WithNoise(0.7, seed: 8));
    }

    private static Message GetReason(ArterialAnalysis analysis, Message result) =>
        analysis.LeftOut.Single(omission => omission.ResultName == result).LocalizedReason;

    private static void AssertNothingOfInflow(ArterialAnalysis analysis, Message reason)
    {
        Assert.True(analysis is { Impedance: null, Waves: null, Rcr: null, Nonlinear.Count: 0, Reconstructions: [] });
        Assert.Equal(reason, GetReason(analysis, ResultMessages.Impedance));
        Assert.Equal(reason, GetReason(analysis, ResultMessages.Waves));
    }
}

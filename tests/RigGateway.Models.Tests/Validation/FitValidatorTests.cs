using RigGateway.Models.Analysis;
using RigGateway.Models.Signals;
using RigGateway.Models.Tests.Analysis;
using RigGateway.Models.Tests.Twin;
using RigGateway.Models.Windkessels;
using static RigGateway.Models.Tests.Analysis.TestSignals;
using static RigGateway.Models.Windkessels.WindkesselKind;

namespace RigGateway.Models.Tests.Validation;

/// <summary>A fit that cannot be right is excluded, under the name of its likely cause.</summary>
public class FitValidatorTests
{
    private static readonly Windkessel Model = new(Wk3, 0.9, 1.4, 0.06);

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.11)]
    [InlineData(-0.06)]
    [InlineData(0.3)]
    public void A_delay_is_found_and_the_truth_comes_out_once_it_is_given(double delay)
    {
        var response = Model.Settle(Inflow);
        var (pressure, flow) =
            (SampleFunction(t => response.PressureAt(t + 0.8 - delay), 9), SampleFunction(Inflow.At, 9));

        var cause = AssertRejected("delayed", ArterialAnalysis.Of(pressure, flow));
        var mended = ArterialAnalysis.Of(pressure, flow, new() { PressureDelay = cause.Values!["delay_ms"] / 1000 });

        Assert.Equal(1000 * delay, cause.Values["delay_ms"], 1.0);
        Assert.Empty(mended.Warnings);
        AssertNear(Model.C, mended.Fits[Wk3]!.C, 0.01);
        AssertNear(Model.Zc, mended.Fits[Wk3]!.Zc, 0.03);
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.03)]
    [InlineData(0.045)]
    [InlineData(-0.04)]
    public void A_short_delay_is_found_in_an_artery_that_no_Windkessel_fits(double delay)
    {
        var response = new Windkessel(Wk4p, 1, 1.1, 0.06, 0.006).Settle(Inflow);
        var flow = SampleFunction(Inflow.At, 9);
        var original = ArterialAnalysis.Of(SampleFunction(GetPressure, 9), flow);

        var cause =
            AssertRejected("delayed", ArterialAnalysis.Of(SampleFunction(t => GetPressure(t - delay), 9), flow));

        Assert.Empty(original.Warnings);
        Assert.Equal(1000 * delay, cause.Values!["delay_ms"], 4.0);

        // A wave that is reflected after 220 ms.
        double GetPressure(double time) => response.PressureAt(time + 0.8) + 0.015 * (Inflow.At(time + 0.58) - 100);
    }

    [Fact]
    public void A_lead_that_may_be_an_inertance_is_noted_and_rejects_nothing()
    {
        var (pressure, flow) = RecordModel(new(Wk4s, 1, 1.3, 0.08, 0.002));

        var analysis = ArterialAnalysis.Of(pressure, flow);

        Assert.Contains("fit.possible-delay", analysis.Fits[Wk3]!.LocalizedNote.GetIds());
        AssertNear(1.3, analysis.Fits[Wk4s]!.C, 0.01);
    }

    [Theory]
    [InlineData(0.015)]
    [InlineData(0.05)]
    public void The_error_of_R_covers_a_flow_meters_response_time(double responseSeconds)
    {
        var traits = new RigTraits
        {
            Probe = FlowPosition.Inflow,
            FlowHz = 100,
            FlowWidth = 0,
            FlowTau = responseSeconds,
            Zc = 0.01,
        };
        var (pressure, flow) = new SimulatedRig(traits).RunSeconds(20, isObserved: false).RecordSignals(12);

        var fit = ArterialAnalysis.Of(pressure, flow).Fits[Wk3]!;

        Assert.Equal(traits.R, fit.R!.Value, 3 * fit.StandardErrors.R!.Value);
    }

    [Fact]
    public void A_delay_is_taken_out_of_a_single_period_by_turning_it()
    {
        var response = Model.Settle(Inflow);
        var pressure = SampleFunction(t => response.PressureAt(t + 0.76), 0.8);

        var mended = ArterialAnalysis.Of(pressure, SampleFunction(Inflow.At, 0.8), new() { PressureDelay = 0.04 });

        AssertNear(Model.C, mended.Fits[Wk3]!.C, 0.01);
    }

    [Fact]
    public void A_ventricle_has_no_fit_and_no_category()
    {
        var (pressure, flow) = RecordModel(Model);
        var ventricle = pressure.MapSamples((t, p) => double.Lerp(7, p, Math.Min(1, Inflow.At(t) / 150)));

        var analysis = ArterialAnalysis.Of(ventricle, flow);

        AssertRejected("not-arterial", analysis);
        Assert.Equal((null, null), (analysis.Beats!.Category, analysis.Decay));
    }

    [Theory]
    [InlineData(0.2, 0)]
    [InlineData(0.4, 180)]
    [InlineData(2.5, -170)]
    public void A_pressure_that_no_person_has_gets_no_category(double scale, double offset)
    {
        var analysis = ArterialAnalysis.Of(RecordModel(Model).Pressure.MapSamples((_, p) => scale * p + offset));

        Assert.Null(analysis.Beats!.Category);
        Assert.Equal(
            "not-human", analysis.LeftOut.Single(omission => omission.ResultName == ResultMessages.Category).Code);
    }

    [Fact]
    public void An_outflow_is_not_taken_for_an_inflow_nor_an_inflow_for_an_outflow()
    {
        var (pressure, flow) = RecordModel(Model);

        AssertRejected("not-an-inflow", ArterialAnalysis.Of(pressure, pressure.MapSamples((_, p) => p / Model.R)));
        AssertRejected(
            "not-an-outflow", ArterialAnalysis.Of(pressure, flow, new() { FlowPosition = FlowPosition.Outflow }));
    }

    [Fact]
    public void A_flow_of_another_rhythm_explains_nothing() => AssertRejected(
        "large-residual",
        ArterialAnalysis.Of(RecordModel(Model).Pressure, SampleFunction(t => Inflow.At(1.37 * t), 8.3)));

    [Fact]
    public void A_held_value_that_does_not_suit_is_named()
    {
        var (pressure, flow) = RecordModel(Model);

        AssertRejected("held-values", ArterialAnalysis.Of(pressure, flow, new() { R = 2 }));
    }

    [Fact]
    public void A_clipped_flow_and_an_unstated_floor_are_warned_of()
    {
        var (pressure, flow) = RecordModel(Model);

        var clipped = ArterialAnalysis.Of(pressure, flow.MapSamples((_, q) => Math.Min(q, 380)));
        var raised = ArterialAnalysis.Of(RecordModel(new(Wk3, 0.5, 1, 0.03), floor: 60).Pressure, flow);

        Assert.Equal(380, clipped.Findings.Single(actual => actual.Code == "clipped-flow").Values["level_ml_s"]);
        Assert.Equal(60, raised.Findings.Single(actual => actual.Code == "floor-not-zero").Values["floor_mmhg"], 3.0);
    }

    [Fact]
    public void A_misfit_that_every_beat_repeats_does_not_average_away()
    {
        var (pressure, flow) = RecordModel(Model, seconds: 200);

        var wk2 = ArterialAnalysis.Of(pressure, flow).Fits[Wk2]!;

        Assert.Equal(Model.C, wk2.C!.Value, 3 * wk2.StandardErrors.C!.Value);
    }

    [Fact]
    public void The_twin_shows_nothing_of_a_rejected_fit_and_recovers()
    {
        var rig = new SimulatedRig(new() { InVentricle = true }).RunAtRest(2).RunBeats(10);

        var twin = rig.Twin.State;

        Assert.Equal((null, null, "not-arterial"), (twin.R, twin.C, twin.Rejection?.Code));
        Assert.Equal(twin.Rejection!.LocalizedMessage, twin.Reason);
        rig.ChangeTraits(s => s with { InVentricle = false }).RunAtRest(12).RunBeats(12).AssertFitted();
    }

    private static Omission AssertRejected(string code, ArterialAnalysis analysis)
    {
        var omission = analysis.LeftOut.Single(item => item.ResultName == ResultMessages.Fits);
        Assert.Equal(code, omission.Code);
        Assert.Contains(omission.Reason, analysis.Warnings);
        Assert.All(analysis.Fits.Values, Assert.Null);
        Assert.True(analysis is { Headline: null, Rcr: null, Waves: null, Estimates.Count: 0 });
        return omission;
    }
}

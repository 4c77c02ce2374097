using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Tests.Twin;

/// <summary>The twin with the flow probe after the resistance, as on the real rig.</summary>
public class OutflowTwinTests
{
    public static TheoryData<StrokeShape> Strokes => [.. Enum.GetValues<StrokeShape>()];

    [Theory]
    [MemberData(nameof(Strokes))]
    public void R_and_C_are_found_whatever_the_stroke_the_floor_and_the_sample_rate(StrokeShape stroke)
    {
        foreach (var (i, hz) in ((double[])[50, 100, 150]).Index())
        {
            var settings = new RigTraits
            { StrokeShape = stroke, PressureHz = hz, Delay = 0.04 * i, Floor = 70 * ((i + (int)stroke) % 2) };

            new SimulatedRig(settings, seed: i).RunAtRest(2).RunBeats(10).AssertFitted();
            new SimulatedRig(settings with { R = 0.9, C = 1.5 }, seed: i).RunSeconds(10.3, isObserved: false).RunBeats(
                15)
                .AssertFitted();
        }
    }

    [Theory]
    [InlineData(30, 0.4)]
    [InlineData(120, 0.4)]
    [InlineData(180, 0.4)]
    [InlineData(60, 0.1)]
    [InlineData(60, 0.7)]
    public void R_and_C_are_found_at_other_rhythms(double bpm, double duty) =>
        new SimulatedRig(new() { Bpm = bpm, Duty = duty, MeanFlow = 60, StrokeShape = StrokeShape.HalfSine })
            .RunAtRest(2).RunSeconds(16)
            .AssertFitted();

    [Theory]
    [InlineData(StrokeShape.SinSquared)]
    [InlineData(StrokeShape.HalfSine)]
    [InlineData(StrokeShape.Square)]
    [InlineData(StrokeShape.LatePeak)]
    [InlineData(StrokeShape.RunsOn)]
    public void A_long_systole_gives_R_but_no_C(StrokeShape stroke)
    {
        var twin = new SimulatedRig(new() { Duty = 0.8, StrokeShape = stroke, RunOn = 0.06 }).RunAtRest(2).RunBeats(15)
            .Twin.State;

        Assert.Equal(1.24, twin.R!.Value, 0.05 * 1.24);
        Assert.Equal((null, null, "short-diastole"), (twin.C, twin.CUncertainty, Assert.Single(twin.Warnings).Code));
        Assert.Contains("fit.short-diastole", twin.Reason.GetIds());
    }

    [Theory]
    [InlineData(StrokeShape.Square, null)]
    [InlineData(StrokeShape.RunsOn, null)]
    [InlineData(StrokeShape.Stretched, null)]
    [InlineData(StrokeShape.Square, 0.0)]
    public void Through_a_long_systole_the_last_well_determined_C_is_kept(StrokeShape stroke, double? edgeBpm)
    {
        var rig =
            new SimulatedRig(new() { StrokeShape = stroke, RunOn = 0.06, EdgeBpm = edgeBpm }).RunAtRest(2).RunBeats(12);

        var twin = rig.ChangeTraits(s => s with { Duty = 0.8, StrokeShape = StrokeShape.RunsOn }).RunBeats(15)
            .AssertFitted().Twin.State;

        Assert.Equal("kept-compliance", Assert.Single(twin.Warnings).Code);
        Assert.Null(
            rig.ChangeTraits(s => s with { Duty = 0.4, C = 0.8 }).RunBeats(12).AssertFitted().Twin.State.Reason);
    }

    [Fact]
    public void A_kept_C_is_dropped_when_the_chamber_is_plainly_smaller()
    {
        var rig =
            new SimulatedRig(new()).RunAtRest(2).RunBeats(12).ChangeTraits(s => s with { Duty = 0.8 }).RunBeats(8);

        Assert.Null(rig.ChangeTraits(s => s with { C = 0.5 }).RunBeats(10).Twin.State.C);
    }

    [Theory]
    [InlineData(120, 0)]
    [InlineData(60, 0.3)]
    public void R_is_said_to_rest_on_an_estimated_floor_until_the_rig_has_rested(double bpm, double turbulence)
    {
        var rig = new SimulatedRig(new() { Bpm = bpm, Turbulence = turbulence, StrokeShape = StrokeShape.HalfSine });

        var twin = rig.RunSeconds(10.3, isObserved: false).RunSeconds(30).Twin.State;

        Assert.Equal("estimated-floor", Assert.Single(twin.Warnings).Code);
        Assert.Contains("fit.estimated-floor", twin.Reason.GetIds());
        Assert.Null(rig.RunAtRest(15).RunSeconds(15).Twin.State.Reason);
        Assert.Equal(1.24, rig.Twin.State.R!.Value, 0.05 * 1.24);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(77)]
    public void On_manual_timing_the_beats_drive_the_twin(double edgeBpm)
    {
        var rig = new SimulatedRig(new() { EdgeBpm = edgeBpm, Floor = 70 }).RunSeconds(10.3, isObserved: false)
            .RunBeats(15)
            .AssertFitted();

        Assert.False(rig.Twin.State.TimedByEdges);
        Assert.InRange(rig.GetTrueResidual(seconds: 3), 0, 2);
    }

    [Theory]
    [InlineData(60, 1.8, 1.15)]
    [InlineData(60, 1.24, 0.6)]
    [InlineData(120, 0.8, 1.9)]
    public void A_turned_knob_is_followed_within_five_beats(double bpm, double r, double c) =>
        new SimulatedRig(new() { Bpm = bpm }).RunAtRest(2).RunSeconds(10.3).ChangeTraits(s => s with { R = r, C = c })
            .RunBeats(5.5)
            .AssertFitted();

    [Fact]
    public void The_modelled_pressure_is_back_on_the_measured_one_three_beats_after_a_change_of_rate()
    {
        var rig = new SimulatedRig(new()).RunAtRest(2).RunBeats(10).ChangeTraits(s => s with { Bpm = 90 }).RunBeats(4);

        Assert.InRange(rig.GetTrueResidual(seconds: 0.67), 0, 2.5);
        Assert.True(rig.Twin.State.TimedByEdges);
    }

    [Theory]
    [InlineData(0.1, 0, 0)]
    [InlineData(0, 0, 0.08)]
    [InlineData(0, 0.1, 0)]
    [InlineData(0.5, 0, 0)]
    public void The_floor_is_fitted_however_the_meter_blurs_the_flow(double width, double tau, double lag)
    {
        var settings = new RigTraits { Floor = 70, FlowWidth = width, FlowTau = tau, FlowLag = lag };

        var rig = new SimulatedRig(settings).RunSeconds(10.3, isObserved: false).RunBeats(25).AssertFitted();

        Assert.Equal(70, rig.Twin.State.FloorMmHg!.Value, 5.0);
    }

    [Fact]
    public void A_meter_that_hides_the_pulse_leaves_R_unknown_until_the_rig_has_rested()
    {
        var rig =
            new SimulatedRig(new() { Floor = 70, FlowWidth = 1 }).RunSeconds(15.3, isObserved: false).RunBeats(15);

        Assert.Equal((null, null), (rig.Twin.State.R, rig.Twin.State.FloorMmHg));
        Assert.Contains("twin.no-floor", rig.Twin.State.Reason.GetIds());
        rig.RunAtRest(12).RunBeats(10).AssertFitted();
    }

    [Fact]
    public void A_turbulent_tap_does_not_overrule_the_floor_seen_at_rest() =>
        new SimulatedRig(new() { Turbulence = 0.5 }).RunAtRest(2).RunBeats(25).AssertFitted();

    [Fact]
    public void Zc_and_L_are_unknown_with_the_reason()
    {
        var rig = new SimulatedRig(new()).RunAtRest(2).RunBeats(8);

        rig.Twin.UseModel(WindkesselKind.Wk4p);

        var twin = rig.AssertFitted().Twin.State;
        Assert.Equal((WindkesselKind.Wk4p, null, null), (twin.Kind, twin.Zc, twin.L));
        Assert.Contains("twin.probe-at-outflow", twin.Reason.GetIds());
    }

    [Fact]
    public void The_derived_inflow_and_volume_are_the_pumps_and_the_chambers()
    {
        var rig = new SimulatedRig(new() { Floor = 70 }).RunAtRest(2).RunBeats(12);

        var beats = rig.Samples.TakeLast(300).ToList();
        Assert.InRange(beats.Average(sample => Math.Abs(sample.InflowMlPerS - rig.Truth[sample.Time].Inflow)), 0, 12);
        Assert.All(beats, sample => Assert.Equal(1.15 * (rig.Truth[sample.Time].MmHg - 70), sample.VolumeMl, 4.0));
        Assert.Equal(85, rig.LastFlow!.Value.StrokeMl, 1.5);
    }
}

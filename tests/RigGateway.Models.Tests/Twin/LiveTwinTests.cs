using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Tests.Twin;

/// <summary>What holds wherever the probe is: an honest residual, and no invented value.</summary>
public class LiveTwinTests
{
    [Theory]
    [InlineData(FlowPosition.Outflow)]
    [InlineData(FlowPosition.Inflow)]
    public void A_wrong_manual_model_runs_free_and_its_residual_says_so(FlowPosition probe)
    {
        var rig = new SimulatedRig(new() { Probe = probe }).RunAtRest(2).RunBeats(5);

        rig.Twin.UseModel(new Windkessel(WindkesselKind.Wk2, r: 1.74, c: 1.15), floorMmHg: null);

        // Half a unit of resistance too much lifts the mean by half of the 85 mL/s.
        var twin = rig.RunBeats(15).Twin.State;
        Assert.Equal((true, 1.74), (twin.Manual, twin.R));
        Assert.Equal(42.5, twin.RmsMmHg!.Value, 2.0);
        Assert.Equal(rig.GetTrueResidual(seconds: 3), twin.RmsMmHg.Value, 0.5);
    }

    [Fact]
    public void Without_flow_there_is_no_model_until_it_returns()
    {
        var rig =
            new SimulatedRig(new()).RunAtRest(2).RunBeats(8).ChangeTraits(s => s with { HasFlow = false }).RunBeats(3);

        var twin = rig.Twin.State;
        Assert.Equal(
            (null, null, null, null, TwinMessages.NoFlow), (twin.R, twin.C, twin.RmsMmHg, rig.LastFlow, twin.Reason));
        Assert.True(rig.Samples[^1].Time < rig.Time - 2);
        rig.ChangeTraits(s => s with { HasFlow = true }).RunBeats(4).AssertFitted();
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(3)]
    public void A_gap_in_the_pressure_is_a_gap_in_the_model(double seconds)
    {
        var rig = new SimulatedRig(new()).RunAtRest(2).RunBeats(8.5);
        var from = rig.Time;

        rig.ChangeTraits(s => s with { HasPressure = false }).RunSeconds(seconds).ChangeTraits(
            s => s with { HasPressure = true })
            .RunBeats(5);

        Assert.DoesNotContain(rig.Samples, sample => sample.Time > from && sample.Time < from + seconds);
        Assert.InRange(rig.AssertFitted().GetTrueResidual(seconds: 1), 0, 2);
    }

    [Fact]
    public void The_twin_drains_with_the_rig_when_the_pump_stops() =>
        Assert.InRange(
            new SimulatedRig(new() { Floor = 70 }).RunAtRest(2).RunBeats(9.9).RunAtRest(6).GetTrueResidual(seconds: 6),
            0, 1.5);

    [Fact]
    public void Any_run_of_upsets_gives_finite_ordered_samples_and_is_recovered_from() => SeededRandom.CheckProperty(
        20, random =>
        {
            var normal = new RigTraits { Probe = random.Next(3) == 0 ? FlowPosition.Inflow : FlowPosition.Outflow };
            var rig = new SimulatedRig(
                normal = random.Next(2) == 0 ? normal : normal with { FlowHz = 250, FlowWidth = 0 }).RunAtRest(2);
            rig.Twin.UseModel((WindkesselKind)random.Next(4));

            for (var upset = 0; upset < 10; upset++)
            {
                rig.ChangeTraits(s => random.Next(9) switch
                {
                    0 => s with { Bpm = random.NextBetween(30, 180) },
                    1 => s with { Duty = random.NextBetween(0.1, 0.8) },
                    2 => s with { R = random.NextBetween(0.3, 2) },
                    3 => s with { C = random.NextBetween(0.3, 3) },
                    4 => s with { EdgeBpm = random.NextBetween(0, 120) },
                    5 => s with { Noise = random.NextBetween(0, 8), FlowNoise = random.NextBetween(0, 40) },
                    6 => s with { Pumping = !s.Pumping },
                    7 => s with { HasFlow = !s.HasFlow },
                    _ => s with { HasPressure = !s.HasPressure },
                }).RunSeconds(random.NextBetween(0.05, 3));
            }

            rig.ChangeTraits(_ => normal).RunBeats(20).AssertFitted();
            Assert.All(
                rig.Samples,
                sample => Assert.True(double.IsFinite(sample.PressureMmHg + sample.InflowMlPerS + sample.VolumeMl)));
            Assert.All(rig.Samples.Zip(rig.Samples.Skip(1)), pair => Assert.True(pair.First.Time < pair.Second.Time));
        });
}

using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Tests.Windkessels;
using RigGateway.Models.Twin;
using RigGateway.Models.Windkessels;
using static RigGateway.Models.Windkessels.WindkesselKind;

namespace RigGateway.Models.Tests.Twin;

/// <summary>The twin with the flow probe before the arteries, as in most recordings.</summary>
public class InflowTwinTests
{
    private static readonly RigTraits Fast = new() { Probe = FlowPosition.Inflow, FlowHz = 250, FlowWidth = 0 };

    [Theory]
    [InlineData("mock-loop/normovolemic.csv", Wk2, 1.030, 1.342, 4)]
    [InlineData("mock-loop/normovolemic.csv", Wk3, 1.016, 1.381, 3)]
    [InlineData("mock-loop/cardiogenic_shock.csv", Wk3, 1.167, 1.389, 2)]
    [InlineData("human-beat/beat_x20.csv", Wk4p, 0.816, 1.238, 3)]
    public void Every_beat_of_a_replayed_recording_agrees_with_the_fit_of_the_whole(
        string file, WindkesselKind kind, double r, double c, double worstRms)
    {
        var (pressure, flow) = (PublicRecording.ReadPressure(file), PublicRecording.ReadFlow(file));
        var (twin, detector, states) = (new LiveTwin(FlowPosition.Inflow), new BeatDetector(), new List<TwinState>());
        twin.UseModel(kind);

        for (var i = 0; i < 2 * pressure.Count; i++)
        {
            var (time, mmHg) = (pressure.GetTime(i), pressure.Values[i % pressure.Count]);
            twin.AddPressure(time, mmHg);
            twin.AddFlow(time, flow.Values[i % flow.Count]);
            if (detector.AddSample(time, mmHg) is { } beat && twin.AddBeat(beat) is not null)
            {
                states.Add(twin.State);
            }
        }

        Assert.InRange(states.Count, 28, 40);
        Assert.All(states.Skip(5), state =>
        {
            Assert.Equal(r, state.R!.Value, 0.02 * r);
            Assert.Equal(c, state.C!.Value, 0.02 * c);
            Assert.InRange(state.RmsMmHg!.Value, 1, worstRms);
        });
    }

    [Fact]
    public void A_fast_probe_gives_Zc_and_says_that_there_is_no_L()
    {
        var rig = new SimulatedRig(Fast with { Zc = 0.05, Floor = 70 });
        rig.Twin.UseModel(Wk4s);

        var twin = rig.RunAtRest(2).RunBeats(15).AssertFitted().Twin.State;

        Assert.Equal(0.05, twin.Zc!.Value, 0.003);
        Assert.Equal((null, TwinMessages.NoL), (twin.L, twin.Reason));
    }

    [Fact]
    public void Ten_readings_a_second_give_R_and_C_alone()
    {
        var rig = new SimulatedRig(new() { Probe = FlowPosition.Inflow, FlowLag = 0.03 });
        rig.Twin.UseModel(Wk3);

        var twin = rig.RunAtRest(2).RunBeats(15).AssertFitted().Twin.State;

        Assert.Equal((null, TwinMessages.SlowFlow), (twin.Zc, twin.Reason));
    }

    [Fact]
    public void A_floor_that_was_never_seen_at_rest_is_found_in_the_decay() =>
        new SimulatedRig(Fast with { Floor = 70, R = 0.7, C = 0.8 }).RunSeconds(10.3, isObserved: false).RunBeats(20)
            .AssertFitted();
}

using RigGateway.Files.Recordings;
using RigGateway.Rig.Live;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Rig.Tests.Pacing;

public sealed class PressureDriverTests : IDisposable
{
    private readonly FastRig _rig = new FastRig().AdvanceTime(10);

    private PacingMessage Pacing => _rig.GetLast<PacingMessage>();

    [Theory]
    [InlineData(0.75)]
    [InlineData(1.25)]
    public void The_demo_s_mean_is_held_from_a_standstill_and_through_a_turn_of_the_tap(double tap)
    {
        _rig.ExecuteCommand("stop").AdvanceTime(10).ExecuteCommand("pace", "{'mean_mmhg':90}").AdvanceTime(40);
        Assert.Equal(90, _rig.GetLast<BeatMessage>().MeanMmHg, 1.0);

        _rig.ExecuteCommand("demo", $"{{'r':{tap * _rig.GetLast<DemoMessage>().R}}}").AdvanceTime(30).Published.Clear();

        Assert.All(_rig.AdvanceTime(20).Published.OfType<BeatMessage>(), beat => Assert.Equal(90, beat.MeanMmHg, 2.0));
        Assert.Equal(("pressure", 90, false), (Pacing.Driver, Pacing.TargetMmHg, Pacing.Limited));
        Assert.Empty(_rig.GetLast<HealthMessage>().Warnings);
    }

    [Fact]
    public void A_target_out_of_reach_says_which_knob_to_turn_until_the_hold_ends()
    {
        _rig.ExecuteCommand("demo", "{'air':0.6}").ExecuteCommand("pace", "{'mean_mmhg':160}").AdvanceTime(100);

        Assert.True(Pacing.Limited);
        Assert.Contains("Close the tap", Assert.Single(_rig.GetLast<HealthMessage>().Warnings).Message?.ToString());
        Assert.Empty(_rig.ExecuteCommand("pace", "{'bpm':60}").AdvanceTime(3).GetLast<HealthMessage>().Warnings);
    }

    [Theory]
    [InlineData("pace", "{'bpm':70}", "steady")]
    [InlineData("reflex", "", "reflex")]
    [InlineData("protocol", "{'text':'hold seconds=60'}", "protocol")]
    [InlineData("stop", "", null)]
    [InlineData("demo", "{'air':1.5,'r':4,'c':0.3}", null)]
    public void Another_driver_a_stop_or_a_fault_ends_it(string command, string json, string? driver)
    {
        _rig.ExecuteCommand("pace", "{'mean_mmhg':120}").AdvanceTime(8).ExecuteCommand(command, json).AdvanceTime(15);

        Assert.Equal((driver, null, false), (Pacing.Driver, Pacing.TargetMmHg, Pacing.Limited));
    }

    [Theory]
    [InlineData("pace", "{'mean_mmhg':166}", "10 to 165 mmHg. The pulse needs room")]
    [InlineData("pace", "{'mean_mmhg':90,'bpm':60}", "without bpm")]
    [InlineData("protocol", "{'text':'hold mean=200 seconds=5'}", "10 to 165 mmHg")]
    [InlineData("protocol", "{'text':'hold mean=90 bpm=70 seconds=5'}", "and no bpm=")]
    [InlineData("protocol", "{'text':'hold mean=90'}", "needs a length")]
    [InlineData("trigger", "", "--trigger file:PATH")]
    public void What_cannot_be_done_is_rejected_and_changes_nothing(string command, string json, string words)
    {
        Assert.Contains(words, _rig.SendCommand(command, json)?.ToString());
        Assert.Equal("steady", Pacing.Driver);
    }

    [Fact]
    public void A_protocol_measures_each_mean_once_it_is_held_and_a_wait_keeps_the_rate()
    {
        _rig.Published.Clear();
        _rig.ExecuteCommand("protocol", @"{'text':'sweep mean=80;110 settle=steady seconds=10\nwait'}")
            .AdvanceTime(110);

        List<(MeasuredStep Step, double MmHg)> measured = [];
        MeasuredStep? step = null;
        foreach (var message in _rig.Published)
        {
            step = message is ProtocolMessage protocol ? protocol.Measured : step;
            measured.AddRange(message is BeatMessage beat && step is not null ? [(step, beat.MeanMmHg)] : []);
        }

        Assert.Equal([80, 110], measured.Select(beat => beat.Step.TargetMmHg).Distinct());
        Assert.All(measured, beat => Assert.Equal(beat.Step.TargetMmHg!.Value, beat.MmHg, 1.0));
        Assert.DoesNotContain(measured, beat => beat.Step.TimedOut);
        Assert.Contains(_rig.Published, message => message is PacingMessage { Driver: "protocol", TargetMmHg: 110 });
        Assert.Equal((ProtocolPhase.Waiting, null), (_rig.GetLast<ProtocolMessage>().Phase, Pacing.TargetMmHg));
        Assert.Equal(110, _rig.GetLast<BeatMessage>().MeanMmHg, 1.5);
    }

    [Fact]
    public void A_mean_that_is_never_reached_gives_a_step_that_timed_out()
    {
        _rig.ExecuteCommand("demo", "{'air':0.6}")
            .ExecuteCommand("protocol", "{'text':'hold mean=160 settle=steady settle_max=20 seconds=10'}")
            .AdvanceTime(35);

        Assert.Contains(_rig.Published, message => message is ProtocolMessage { Measured.TimedOut: true });
        Assert.Equal(PacingState.Stopped, Pacing.State);
    }

    public void Dispose() => _rig.Dispose();
}

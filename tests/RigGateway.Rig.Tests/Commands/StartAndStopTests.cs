using RigGateway.Models.Signals;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Rig.Tests.Commands;

public sealed class StartAndStopTests : IDisposable
{
    private readonly FastRig _rig = new FastRig().AdvanceTime(5);

    private PacingState State => _rig.GetLast<PacingMessage>().State;

    [Theory]
    [InlineData("start", "'deadline':4.99", "deadline-passed")]
    [InlineData("pace", "'bpm':72,'deadline':4.99", "deadline-passed")]
    [InlineData("protocol", "'text':'hold bpm=60 beats=5','deadline':4.99", "deadline-passed")]
    [InlineData("start", "'deadline':35.1", "deadline-too-far")]
    [InlineData("start", "'deadline':'soon'", "not-a-number")]
    public void A_command_outside_its_deadline_does_not_start_the_pump(string command, string fields, string code)
    {
        _rig.ExecuteCommand("stop").SendCommand(command, $"{{'id':7,{fields}}}");

        var reply = _rig.GetLast<ReplyMessage>();
        Assert.Equal((code, "deadline", 7), (reply.Code, reply.Field, reply.Id?.GetInt32()));
        _rig.AdvanceTime(2);
        Assert.Equal(PacingState.Stopped, State);
    }

    [Theory]
    [InlineData("5.01")]
    [InlineData("34.9")]
    [InlineData("null")]
    public void A_start_within_its_deadline_is_carried_out(string deadline)
    {
        _rig.ExecuteCommand("stop").ExecuteCommand("start", $"{{'deadline':{deadline}}}");

        Assert.Equal(PacingState.Running, State);
    }

    [Fact]
    public void A_stop_ignores_its_deadline()
    {
        _rig.ExecuteCommand("stop", "{'deadline':1}");

        Assert.Equal((PacingState.Stopped, null), (State, _rig.GetLast<ReplyMessage>().Warning));
    }

    [Theory]
    [InlineData("pace", "{'bpm':55,'start':false}")]
    [InlineData("pace", "{'preset':'fast','start':false}")]
    [InlineData("pace", "{'mean_mmhg':90,'start':false}")]
    [InlineData("reflex", "{'on':true,'gain':2}")]
    [InlineData("reflex", "{'on':false}")]
    [InlineData("continue", "")]
    [InlineData("reset", "")]
    public void A_control_s_command_that_crosses_a_stop_leaves_the_pump_stopped(string command, string json)
    {
        _rig.ExecuteCommand("reflex").AdvanceTime(2).ExecuteCommand("stop").SendCommand(command, json);
        _rig.AdvanceTime(2);

        Assert.Equal(PacingState.Stopped, State);
    }

    [Fact]
    public void On_manual_timing_the_reply_to_stop_warns_that_it_has_no_effect()
    {
        _rig.ExecuteCommand("demo", "{'manual':true}").AdvanceTime(10).ExecuteCommand("stop");
        Assert.Equal("wrong-rate", _rig.GetLast<ReplyMessage>().Warning?.Code);

        _rig.AdvanceTime(10).ExecuteCommand("stop");
        Assert.Equal("manual-timing", _rig.GetLast<ReplyMessage>().Warning?.Code);
    }

    [Fact]
    public void A_viewer_cannot_end_a_recording_with_the_demo_s_knobs()
    {
        _rig.ExecuteCommand("demo", "{'probe':'inflow'}").AdvanceTime(1).ExecuteCommand("record").AdvanceTime(1);

        _rig.SendCommand("demo", "{'probe':'outflow'}", Role.Viewer);
        Assert.Equal("recording", _rig.GetLast<ReplyMessage>().Code);
        Assert.Null(_rig.SendCommand("demo", "{'distal':true,'r':2}", Role.Viewer));
        Assert.Null(_rig.AdvanceTime(1).SendCommand("demo", "{'reset':true}", Role.Viewer));
        _rig.AdvanceTime(1);

        Assert.True(_rig.Pipeline.Recorder.IsRecording);
        Assert.Equal((FlowPosition.Inflow, 1.24), (_rig.GetLast<DemoMessage>().Probe, _rig.GetLast<DemoMessage>().R));
    }

    public void Dispose() => _rig.Dispose();
}

using System.Text;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Rig.Tests.Commands;

public sealed class CommandDispatcherTests : IDisposable
{
    private readonly FastRig _rig = new FastRig().AdvanceTime(1);

    private (PacingState, double, double) Pacing =>
        _rig.GetLast<PacingMessage>() is var pacing ? (pacing.State, pacing.Bpm, pacing.Duty) : default;

    [Theory]
    [InlineData("pace", "", "needs bpm, duty, a preset or mean_mmhg")]
    [InlineData("pace", "{bpm:72}", "not valid JSON near character 2")]
    [InlineData("twin", "72", "not a JSON object")]
    [InlineData("pace", "{'bpm':'fast'}", "a finite number")]
    [InlineData("pace", "1", "Use 30 to 180")]
    [InlineData("pace", "PRESS", "one of rest, fast, long-systole")]
    [InlineData("reset", "OFF", "'OFF' is none of those")]
    [InlineData("pace", "{'bpm':1e999}", "a finite number")]
    [InlineData("pace", "{'bpm':72,'bpm':80}", "given twice")]
    [InlineData("pace", "{'bpm':72,'dutty':0.3}", "unknown field 'dutty'. This command takes bpm, duty, preset")]
    [InlineData("pace", "{'bpm':500}", "Use 30 to 180")]
    [InlineData("pace", "{'bpm':150,'duty':0.8}", "Use 0.75 or less")]
    [InlineData("pace", "{'preset':'sprint'}", "one of rest, fast, long-systole")]
    [InlineData("pace", "{'preset':'fast','bpm':72}", "either the preset, or bpm and duty")]
    [InlineData("pace", "{'preset':'\\ud800'}", "not valid JSON")]
    [InlineData("reset", "{'now':true}", "no field but id")]
    [InlineData("pase", "{'bpm':72}", "Did you mean pace?")]
    [InlineData("twin", "{'model':'wk5'}", "one of wk2, wk3, wk4s, wk4p")]
    [InlineData("twin", "{'mode':'fitted','r':1}", "finds its own parameters")]
    [InlineData("twin", "{'mode':'manual','c':0}", "from 0.001 to 100")]
    [InlineData("twin", "{'zc':0.05}", "wk2 has no zc")]
    [InlineData("demo", "{'air':2}", "from 0 to 1.5")]
    [InlineData("calibrate", "{'step':'zero'}", "the pump is running")]
    public void A_bad_command_is_rejected_with_its_cause_and_changes_nothing(string command, string json, string cause)
    {
        _rig.Published.RemoveAll(message => message is not PacingMessage);

        Assert.Contains(cause, _rig.SendCommand(command, json)?.ToString());
        Assert.IsType<ReplyMessage>(Assert.Single(_rig.Published, message => message is not PacingMessage));
        Assert.Equal((PacingState.Running, 60, 0.4), Pacing);
    }

    [Theory]
    [InlineData("72", 72, 0.4)]
    [InlineData(" 72.5\n", 72.5, 0.4)]
    [InlineData("'72'", 72, 0.4)]
    [InlineData("{'bpm':'72','duty':'0,3'}", 72, 0.3)]
    [InlineData("Fast", 120, 0.4)]
    [InlineData("'long-systole'", 60, 0.8)]
    public void Pace_takes_what_a_widget_sends(string payload, double bpm, double duty)
    {
        _rig.ExecuteCommand("pace", payload);

        Assert.Equal((PacingState.Running, bpm, duty), Pacing);
    }

    [Theory]
    [InlineData("")]
    [InlineData("{}")]
    [InlineData("press")]
    [InlineData("ON")]
    [InlineData("True")]
    [InlineData("1")]
    [InlineData("1766595835")]
    [InlineData("1766595835.25")]
    [InlineData("1766595835000")]
    public void Start_resumes_the_last_steady_rhythm_and_not_a_protocol_s(string press)
    {
        _rig.Pipeline.Protocols.ReloadFiles();
        _rig.ExecuteCommand("pace", "{'bpm':80,'duty':0.3}").ExecuteCommand("protocol", "{'name':'rate-sweep'}")
            .AdvanceTime(3).ExecuteCommand("stop");

        _rig.ExecuteCommand("reset", press).ExecuteCommand("start", press);

        Assert.Equal((PacingState.Running, 80, 0.3), Pacing);
    }

    [Fact]
    public void Start_leaves_a_running_protocol_alone()
    {
        _rig.Pipeline.Protocols.ReloadFiles();
        _rig.ExecuteCommand("protocol", "{'name':'rate-sweep'}").AdvanceTime(3).ExecuteCommand("start");

        Assert.Equal("protocol", _rig.GetLast<PacingMessage>().Driver);
    }

    [Fact]
    public void A_slider_changes_a_running_pump_and_only_prepares_a_stopped_one()
    {
        _rig.ExecuteCommand("pace", "{'bpm':70,'start':false}");
        Assert.Equal((PacingState.Running, 70, 0.4), Pacing);

        _rig.ExecuteCommand("stop").ExecuteCommand("pace", "{'bpm':90,'start':false}").AdvanceTime(2);
        Assert.Equal((PacingState.Stopped, 90, 0.4), Pacing);
        Assert.Contains("Use 30 to 180", _rig.SendCommand("pace", "{'bpm':500,'start':false}")?.ToString());
        Assert.Contains("pacing.not-running", _rig.SendCommand("pace", "{'mean_mmhg':90,'start':false}").GetIds());

        _rig.ExecuteCommand("start");
        Assert.Equal((PacingState.Running, 90, 0.4), Pacing);
    }

    [Fact]
    public void A_field_left_out_keeps_its_last_value_even_through_a_stop()
    {
        _rig.ExecuteCommand("pace", "{'duty':0.3}").ExecuteCommand("stop");
        Assert.Equal((PacingState.Stopped, 60, 0.3), Pacing);

        _rig.ExecuteCommand("pace", "{'bpm':72,'id':'a1'}");
        Assert.Equal((PacingState.Running, 72, 0.3), Pacing);
        Assert.Equal("a1", _rig.GetLast<ReplyMessage>().Id?.GetString());
    }

    [Theory]
    [InlineData("PRESS", null)]
    [InlineData("true", null)]
    [InlineData("1766595835000", null)]
    [InlineData("{'reason':'x','id':'a1'}", "a1")]
    [InlineData("{'id':[1]}", null)]
    [InlineData("{'id':'a1','id':", null)]
    public void Stop_stops_whatever_its_payload(string payload, string? id)
    {
        _rig.ExecuteCommand("stop", payload);

        Assert.Equal((PacingState.Stopped, id), (Pacing.Item1, _rig.GetLast<ReplyMessage>().Id?.GetString()));
    }

    [Fact]
    public void Under_a_protocol_a_field_left_out_keeps_the_value_that_pacing_shows()
    {
        _rig.ExecuteCommand("pace", "{'preset':'fast'}")
            .ExecuteCommand("protocol", "{'text':'hold bpm=40 duty=0.3 seconds=30'}").AdvanceTime(3);

        _rig.ExecuteCommand("pace", "{'duty':0.35}");
        Assert.Equal((PacingState.Running, 40, 0.35), Pacing);
    }

    [Fact]
    public void Under_the_reflex_a_field_left_out_keeps_the_value_that_pacing_shows()
    {
        var shown = _rig.AdvanceTime(10).ExecuteCommand("reflex", "{'set_point_mmhg':130}").AdvanceTime(20)
            .GetLast<PacingMessage>().Bpm;
        Assert.NotEqual(60, shown);

        _rig.ExecuteCommand("pace", "{'duty':0.35}");
        Assert.Equal((PacingState.Running, shown, 0.35), Pacing);
    }

    [Fact]
    public void A_manual_twin_keeps_the_users_values()
    {
        var twin = _rig.ExecuteCommand("twin", "{'model':'wk3','mode':'manual','r':2,'c':0.5,'zc':0.1}").ExecuteCommand(
            "twin", "{'c':0.6}")
            .AdvanceTime(10).GetLast<TwinMessage>();

        Assert.Equal(
            ("wk3", TwinMode.Manual, 2, 0.6, 0.1, null), (twin.Model, twin.Mode, twin.R, twin.C, twin.Zc, twin.L));
        Assert.InRange(twin.RmsMmHg!.Value, 40, 120);
    }

    [Fact]
    public void A_viewer_may_turn_the_demos_knobs_and_nothing_else()
    {
        Assert.Null(_rig.SendCommand("demo", "{'air':0.8}", Role.Viewer));
        Assert.All(["pace", "stop", "reset", "twin", "calibrate"], command =>
            Assert.Contains("command.needs-key", _rig.SendCommand(command, role: Role.Viewer).GetIds()));
        Assert.Equal((PacingState.Running, 60, 0.4), Pacing);
    }

    [Fact]
    public void A_setting_lets_a_viewer_stop_but_not_start()
    {
        using var rig = new FastRig(settings => settings with { AnyoneMayStop = true }).AdvanceTime(1);

        Assert.Null(rig.SendCommand("stop", role: Role.Viewer));
        Assert.NotNull(rig.SendCommand("pace", "{'bpm':60}", Role.Viewer));
        Assert.Equal(PacingState.Stopped, rig.GetLast<PacingMessage>().State);
    }

    [Fact]
    public void A_setting_gives_the_knobs_of_the_demo_to_the_instructor_alone()
    {
        using var rig = new FastRig(settings => settings with { AnyoneMayTurnKnobs = false }).AdvanceTime(1);

        Assert.NotNull(rig.SendCommand("demo", "{'air':0}", Role.Viewer));
        Assert.Null(rig.SendCommand("demo", "{'air':0}", Role.Instructor));
        Assert.False(rig.GetLast<InfoMessage>().AnyoneMayTurnKnobs);
    }

    [Fact]
    public void A_stop_gets_through_a_flood_and_waits_for_at_most_64_of_it()
    {
        for (var i = 0; i < 6000; i++)
        {
            _rig.Pipeline.Dispatcher.SubmitCommandAsync(
                new CommandRequest("pace", """{"bpm":90}"""u8.ToArray(), Role.Instructor));
        }

        Assert.Null(_rig.SendCommand("stop"));
        Assert.Equal(PacingState.Stopped, Pacing.Item1);
        Assert.Equal(6000 - 64, _rig.Pipeline.Health.Drops["commands"]);
    }

    [Fact]
    public void Any_damage_to_a_command_gets_a_reply_and_leaves_a_safe_rhythm() => SeededRandom.CheckProperty(
        2000, random =>
        {
            var payload = Encoding.UTF8.GetBytes("""{"id":"é1","bpm":72.5,"duty":0.35}""");
            for (var damage = random.Next(1, 4); damage > 0; damage--)
            {
                payload[random.Next(payload.Length)] = random.Next(2) == 0
                    ? (byte)random.Next(256)
                    : "0123456789-e.\"\\{}[],:"u8[random.Next(21)];
            }

            var replies = 0;
            _rig.Pipeline.Dispatcher.SubmitCommandAsync(
                new CommandRequest("pace", payload, Role.Instructor) { OnReply = _ => replies++ });
            _rig.Pipeline.Queue.RunPending();

            Assert.Equal(1, replies);
            Assert.True(Pacing is (PacingState.Running, >= 30 and <= 180, >= 0.1 and <= 0.8));
        });

    public void Dispose() => _rig.Dispose();
}

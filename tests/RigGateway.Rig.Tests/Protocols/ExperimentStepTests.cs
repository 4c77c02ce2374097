using RigGateway.Device.Pacing;
using RigGateway.Files.Recordings;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;
using RigGateway.Rig.Protocols;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Rig.Tests.Protocols;

/// <summary>The steps <c>sweep</c>, <c>settle</c>, <c>wait</c> and <c>pause</c>.</summary>
public sealed class ExperimentStepTests
{
    [Fact]
    public void A_sweep_is_one_marked_hold_for_each_combination_with_the_first_list_slowest()
    {
        var sweep = ParseProtocol("sweep duty=0,3; 0,5 bpm=60;120 settle=2 beats=1");

        Assert.Equal(
            ParseProtocol("hold duty=0.3 bpm=60 beats=3\nhold bpm=120 beats=5\nhold duty=0.5 bpm=60 beats=3\n"
                + "hold bpm=120 beats=5").Beats,
            sweep.Beats);
        Assert.Equal(
            ["60 bpm, duty 0.3", "120 bpm, duty 0.3", "60 bpm, duty 0.5", "120 bpm, duty 0.5"],
            sweep.Cues.Where(cue => cue.Kind == CueKind.Mark).Select(cue => cue.Text?.ToString()));
        Assert.Equal(4, sweep.Segments.Count(part => part.Phase == ProtocolPhase.Measuring));
    }

    [Theory]
    [InlineData("wait")]
    [InlineData("Wait time (ms)")]
    [InlineData("pause")]
    [InlineData("sweep")]
    public void A_step_s_word_above_a_column_of_intervals_is_its_heading(string heading) =>
        Assert.Equal(ParseProtocol("800\n900").Segments, ParseProtocol($"{heading}\n800\n900").Segments);

    [Theory]
    [InlineData("sweep bpm=60;170 duty=0.4;0.8 seconds=5", "line 1: duty 0.8 leaves 70.59 ms of diastole at 170")]
    [InlineData("sweep bpm=50,70 seconds=5", "sweep needs a list with ;")]
    [InlineData("sweep bpm=50;;70 seconds=5", "one ; between each two")]
    [InlineData("sweep bpm=50;70 seconds=5;6", "seconds takes one value")]
    [InlineData("sweep bpm=50;70", "sweep needs its length")]
    [InlineData("hold settle=soon seconds=5", "It may also be steady")]
    [InlineData("hold settle=5 settle_max=9 seconds=5", "settle_max is the longest wait")]
    [InlineData("ramp bpm=90 settle=5 seconds=5", "unknown field 'settle'")]
    [InlineData("sweep bpm=50;60;70;80 settle=steady settle_max=3600 seconds=5", "may run unattended")]
    [InlineData("pause seconds=61\nhold beats=1", "from 0.1 to 60")]
    [InlineData("hold beats=1\nrepeat 3\npause seconds=30\nend", "line 3: pauses in a row may last 60 s")]
    [InlineData("pause seconds=5", "has no beats")]
    public void A_bad_step_is_rejected_before_the_first_beat(string text, string message) =>
        Assert.Contains(message, Assert.Throws<ValidationException>(() => ParseProtocol(text)).Message);

    [Fact]
    public void A_pause_keeps_the_valve_low_and_the_pump_running_counts_down_and_raises_no_warning()
    {
        using var rig = StartProtocol(
            @"pause seconds=8\nhold bpm=30 beats=4\npause seconds=40\npause seconds=20\nhold beats=4");

        Assert.Equal(
            (ProtocolPhase.Paused, 6), (GetStatus(rig.AdvanceTime(2.5)).Phase, GetStatus(rig).NextBeatSeconds));
        Assert.Equal((56, PacingState.Running),
            (GetStatus(rig.AdvanceTime(18)).NextBeatSeconds, rig.GetLast<PacingMessage>().State));
        Assert.Equal(ProtocolState.Finished, GetStatus(rig.AdvanceTime(65)).State);
        Assert.Equal([2, 2, 2, 62, 2, 2, 2], GetIntervals(rig));
        Assert.DoesNotContain(
            rig.Published.OfType<HealthMessage>().SelectMany(health => health.Warnings),
            warning => warning.Code is "no-pulse" or "wrong-rate" or "manual-timing");
    }

    [Fact]
    public void The_time_without_a_pulse_waits_through_a_pause_and_is_not_reset()
    {
        using var rig =
            CreateRig(new SafetyLimits { NoPulseSeconds = 20 }).ExecuteCommand("demo", "{'air':0}").AdvanceTime(10);

        rig.ExecuteCommand("protocol", @"{'text':'hold seconds=15\npause seconds=30\nhold seconds=15'}");

        Assert.Null(rig.AdvanceTime(49).GetLast<PacingMessage>().Fault);
        Assert.Equal(FaultCode.NoPulse, rig.AdvanceTime(2).GetLast<PacingMessage>().Fault?.Code);
    }

    [Theory]
    [InlineData("stop")]
    [InlineData("over-pressure")]
    [InlineData("pressure-lost")]
    [InlineData("unattended")]
    public void No_beat_follows_a_pause_in_which_the_pump_was_stopped(string cause)
    {
        using var rig = CreateRig(new SafetyLimits { UnattendedSeconds = 60 });
        rig.ExecuteCommand("protocol", @"{'text':'hold beats=2\npause seconds=3\nhold beats=9'}").AdvanceTime(3);

        switch (cause)
        {
            case "stop":
                rig.ExecuteCommand("stop");
                break;
            case "unattended":
                rig.Pipeline.Pump.RecordUserCommand(rig.Now - 60);
                break;
            case "pressure-lost":
                rig.Pipeline.Pump.OnTick(rig.Now + 2.5);
                Assert.Equal(FaultCode.PressureLost, rig.Pipeline.Pump.Fault?.Code);
                break;
            default:
                rig.Pipeline.Pump.AddPressure(rig.Now - 0.2, 250, 250, "distal");
                rig.Pipeline.Pump.AddPressure(rig.Now, 250, 250, "distal");
                break;
        }

        Assert.Equal(
            (ProtocolState.Ended, null), (GetStatus(rig.AdvanceTime(10)).State, GetStatus(rig).NextBeatSeconds));
        Assert.Equal([1], GetIntervals(rig));
    }

    [Theory]
    [InlineData("pace", "{'bpm':120}")]
    [InlineData("protocol", "{'text':'hold bpm=120 beats=9'}")]
    public void Other_pacing_does_not_wait_for_the_end_of_a_pause(string command, string json)
    {
        using var rig = StartProtocol(@"hold beats=1\npause seconds=60\nhold beats=1").AdvanceTime(3);

        Assert.Equal([3, 0.5, 0.5], GetIntervals(rig.ExecuteCommand(command, json).AdvanceTime(1.2)));
    }

    [Fact]
    public void A_wait_keeps_the_rhythm_and_shows_its_text_until_the_instructor_continues_at_the_next_beat()
    {
        using var rig = StartProtocol(@"hold bpm=60 beats=2\nwait Close the tap.\nhold bpm=120 beats=3\nwait");
        Assert.Contains("protocol.not-waiting", rig.SendCommand("continue").GetIds());

        Assert.Equal(("Close the tap.", 2), (GetStatus(rig.AdvanceTime(20.5)).Wait, GetStatus(rig).Seconds));
        Assert.Contains("command.needs-key", rig.SendCommand("continue", role: Role.Viewer).GetIds());
        Assert.Null(GetStatus(rig.ExecuteCommand("continue")).Wait);
        Assert.Contains("protocol.not-waiting", rig.SendCommand("continue").GetIds());

        Assert.Equal("", GetStatus(rig.AdvanceTime(2.2)).Wait);
        Assert.Equal(ProtocolState.Finished, GetStatus(rig.ExecuteCommand("continue").AdvanceTime(1)).State);
        Assert.Equal([.. Enumerable.Repeat(1.0, 21), 0.5, 0.5, 0.5], GetIntervals(rig));
    }

    [Fact]
    public void A_wait_does_not_outlast_the_unattended_time()
    {
        using var rig = CreateRig(new SafetyLimits { UnattendedSeconds = 60 });

        rig.ExecuteCommand("protocol", @"{'text':'hold beats=1\nwait\nhold beats=1'}").AdvanceTime(62);

        Assert.Equal(
            (ProtocolState.Ended, PacingState.Stopped), (GetStatus(rig).State, rig.GetLast<PacingMessage>().State));
    }

    [Theory]
    [InlineData(60, false)]
    [InlineData(3, true)]
    public void Settling_until_steady_ends_at_the_final_pressure_or_says_that_it_ran_out_of_time(
        int maxCount, bool timedOut)
    {
        using var rig = StartProtocol($"hold bpm=80 settle=steady settle_max={maxCount} seconds=40").AdvanceTime(44);

        var measured =
            rig.Published.SkipWhile(message => message is not ProtocolMessage { Measured: not null }).ToList();
        var means = measured.OfType<BeatMessage>().Select(beat => beat.MeanMmHg).ToList();
        Assert.Equal(timedOut, ((ProtocolMessage)measured[0]).Measured!.TimedOut);
        Assert.Equal(timedOut, Math.Abs(means[0] - means[^1]) > 1);
    }

    private static Protocol ParseProtocol(string text) => ProtocolParser.Parse(text, new SafetyLimits(), _ => null);

    private static FastRig CreateRig(SafetyLimits limits) =>
        new FastRig(settings => settings with { Limits = limits }).ExecuteCommand("stop").AdvanceTime(1);

    private static FastRig StartProtocol(string text) =>
        CreateRig(new SafetyLimits()).ExecuteCommand("protocol", $"{{'text':'{text}'}}");

    private static ProtocolMessage GetStatus(FastRig rig) => rig.GetLast<ProtocolMessage>();

    private static List<double> GetIntervals(FastRig rig)
    {
        var rises = rig.Published.OfType<ValveMessage>().Where(edge => edge.Phase == ValvePhase.Systole).ToList();
        return [.. rises.Zip(rises.Skip(1), (before, after) => Math.Round(after.T - before.T, 2))];
    }
}

using RigGateway.Rig.Live;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Rig.Tests.Protocols;

public sealed class ProtocolRunnerTests : IDisposable
{
    private readonly FastRig _rig = new FastRig().ExecuteCommand("stop").AdvanceTime(1);

    private ProtocolMessage Status => _rig.GetLast<ProtocolMessage>();

    private List<double> Rises =>
    [
        .. _rig.Published.OfType<ValveMessage>().Where(edge => edge.Phase == ValvePhase.Systole).Select(edge => edge.T),
    ];

    [Theory]
    [InlineData("arrhythmias")]
    [InlineData("duty-sweep")]
    [InlineData("rate-sweep")]
    [InlineData("rest-to-exercise")]
    public void A_shipped_protocol_runs_to_its_end_with_every_interval_kept_and_stops_the_pump(string id)
    {
        var protocol = _rig.Pipeline.Protocols.ReloadFiles().Single(stored => stored.Id == id).Protocol!;

        // The recorder's thread keeps real time, and could not keep up with this clock.
        _rig.ExecuteCommand("protocol", $"{{'name':'{id}'}}").ExecuteCommand("record-stop")
            .AdvanceTime(protocol.Seconds + 3);

        Assert.Equal(
            protocol.Beats.SkipLast(1).Select(beat => beat.PeriodSeconds), Rises.Zip(Rises.Skip(1), (a, b) => b - a),
            (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Equal(
            (ProtocolState.Finished, protocol.Seconds, PacingState.Stopped),
            (Status.State, Status.Seconds, _rig.GetLast<PacingMessage>().State));
        Assert.DoesNotContain(
            _rig.Published.OfType<HealthMessage>(),
            health => health.Warnings.Any(warning => warning.Code is "wrong-rate" or "no-pulse"));
    }

    [Fact]
    public void Cues_come_as_their_beats_begin()
    {
        _rig.ExecuteCommand("protocol",
            @"{'text':'prompt One\nhold beats=3\nrecord\nprompt Two\nhold bpm=120 beats=4'}").AdvanceTime(2.9);
        Assert.Equal(
            ("One", 2, 2, false), (Status.Prompt, Status.Line, Status.Seconds, _rig.Pipeline.Recorder.IsRecording));

        _rig.AdvanceTime(0.2);
        Assert.Equal(
            ("Two", 5, 120, true),
            (Status.Prompt, Status.Line, _rig.GetLast<PacingMessage>().Bpm, _rig.Pipeline.Recorder.IsRecording));
        Assert.False(_rig.AdvanceTime(2).Pipeline.Recorder.IsRecording);
    }

    [Fact]
    public async Task Its_recording_has_an_event_for_each_step_and_none_for_each_second()
    {
        _rig.ExecuteCommand("protocol", @"{'text':'record\nhold beats=3\nhold bpm=120 beats=4'}").AdvanceTime(7);
        await _rig.Pipeline.Recorder.WaitUntilSavedAsync();

        using var recording = _rig.Pipeline.Recordings.Open(_rig.GetLast<RecordingMessage>().Recording!);
        var events = recording.Events.ToList();
        Assert.Equal(
            ["hold beats=3", "hold bpm=120 beats=4"],
            events.Where(one => one.Kind == "protocol").Select(one => one.Text).Take(2));
        Assert.DoesNotContain(events, one => one.Kind is "summary" or "stored");
    }

    [Theory]
    [InlineData("stop", "", "protocol.ended-by-stop", 0)]
    [InlineData("demo", "{'air':1.5,'r':4,'c':0.3}", "protocol.ended-by-fault", 1)]
    public void A_stop_or_a_fault_ends_it_and_the_pump(
        string command, string json, string reasonId, int maxFurtherBeats)
    {
        var before = InterruptProtocol(command, json, reasonId);

        var pacing = _rig.GetLast<PacingMessage>();
        Assert.Equal(command == "stop" ? PacingState.Stopped : PacingState.Fault, pacing.State);
        Assert.Equal((null, ValvePhase.Diastole), (pacing.Driver, _rig.GetLast<ValveMessage>().Phase));
        Assert.InRange(Rises.Count - before, 0, maxFurtherBeats);
    }

    [Fact]
    public void A_pace_ends_it_and_sets_every_beat_after_the_one_that_has_begun()
    {
        var before = InterruptProtocol("pace", "{'bpm':30}", "protocol.ended-by-pacing");

        var rises = Rises[(before - 1)..];
        Assert.Equal("steady", _rig.GetLast<PacingMessage>().Driver);
        Assert.Equal([0.5, 2, 2, 2, 2], rises.Zip(rises.Skip(1), (a, b) => Math.Round(b - a, 4)));
    }

    [Fact]
    public void A_second_protocol_takes_over_at_the_next_beat_and_a_rejected_one_changes_nothing()
    {
        _rig.ExecuteCommand("protocol", "{'text':'hold bpm=60 seconds=60'}").AdvanceTime(0.5);
        Assert.StartsWith("line 1", _rig.SendCommand("protocol", "{'text':'hold bpm=600 beats=1'}")?.ToString());
        _rig.AdvanceTime(1).ExecuteCommand("protocol", "{'text':'hold bpm=120 beats=3'}").AdvanceTime(10);

        Assert.Equal([1, 1, 0.5, 0.5], Rises.Zip(Rises.Skip(1), (a, b) => Math.Round(b - a, 4)));
    }

    [Fact]
    public void A_record_that_is_rejected_is_told_while_the_beats_and_the_other_recording_go_on()
    {
        _rig.ExecuteCommand("protocol", @"{'text':'hold beats=1\nrecord\nhold beats=3'}")
            .ExecuteCommand("record", "{'name':'Theirs'}").AdvanceTime(3);

        Assert.StartsWith(
            "The protocol's record on line 2 was refused: 'Theirs' is being recorded", Status.Warning?.ToString());
        Assert.Contains(_rig.GetLast<HealthMessage>().Warnings, warning => warning.Message == Status.Warning);

        _rig.AdvanceTime(3);
        Assert.Equal((ProtocolState.Finished, true), (Status.State, _rig.Pipeline.Recorder.IsRecording));
        Assert.NotNull(Status.Warning);
        Assert.DoesNotContain(_rig.GetLast<HealthMessage>().Warnings, warning => warning.Code == "protocol");
    }

    public void Dispose() => _rig.Dispose();

    /// <summary>
    /// Ends a running protocol with a command, and returns the number of beats that had begun by then.
    /// </summary>
    private int InterruptProtocol(string command, string json, string reasonId)
    {
        _rig.ExecuteCommand("protocol", @"{'text':'prompt Hello\nhold bpm=120 seconds=60'}").AdvanceTime(2.1);
        Assert.Equal((ProtocolState.Running, (Message?)"Hello"), (Status.State, Status.Prompt));
        var before = Rises.Count;

        _rig.ExecuteCommand(command, json).AdvanceTime(10);

        Assert.Equal(
            (ProtocolState.Ended, reasonId, null), (Status.State, Status.Reason.GetIds().First(), Status.Prompt));
        return before;
    }
}

using CsCheck;
using Microsoft.Data.Sqlite;
using RigGateway.Device.Pacing;
using RigGateway.Files.Recordings;
using RigGateway.Models.Signals;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Tests.Recordings;

public sealed class RecorderTests : IDisposable
{
    private readonly RecorderFixture _rig = new();

    [Fact]
    public void A_recording_that_a_full_disk_cut_off_says_so_before_and_after_a_restart()
    {
        var id = CreateInterruptedRecording();
        _rig.Store.CreateFullDiskMarker(id);
        Assert.Equal(RecordingMessages.DiskWasFull, _rig.Store.ReadSummary(id).Problem);

        _rig.Store.RecoverRecordings();
        var listed = _rig.Store.ReadSummary(id);
        Assert.Equal(
            (RecordingState.Interrupted, (Message?)RecordingMessages.DiskWasFull), (listed.State, listed.Problem));
        Assert.Single(Directory.GetFiles(_rig.Store.DirectoryPath));

        string CreateInterruptedRecording()
        {
            using var file = _rig.CreateRecording("""{"seconds":1}""", 1);
            using var database = new Database(_rig.Store.GetPath(file.Summary.Id), SqliteOpenMode.ReadWrite);
            database.ExecuteSql("UPDATE recording SET state = 'recording'");
            return file.Summary.Id;
        }
    }

    public void Dispose() => _rig.Dispose();

    [Theory]
    [InlineData("""{"seconds":3}""", 300, 3)]
    [InlineData("""{"samples":200}""", 200, 1.99)]
    [InlineData("""{"samples":1}""", 1, 0)]
    public void A_planned_recording_holds_exactly_its_samples(string command, int samples, double seconds)
    {
        using var file = _rig.CreateRecording(command, 3);

        Assert.Equal(
            Enumerable.Range(0, samples).Select(index => 80 + index / 100.0),
            file.ReadSamples(Channel.Pressure).Select(sample => Math.Round(sample.Value, 2)), IsNear);
        Assert.Equal(
            (seconds, RecordingState.Complete, "Recording 1"), (file.Seconds, file.Summary.State, file.Summary.Name));
        Assert.Equal(
            new RecordingMessage(
                false, "0001-20260304-102030", RecordingMessages.DefaultName(1), 11, seconds, null, 0, null),
            _rig.Status with { PlannedSeconds = null, Simulated = false });
        Assert.Equal(
            ["0001-20260304-102030.sqlite"], Directory.GetFiles(_rig.Store.DirectoryPath).Select(Path.GetFileName));
    }

    [Fact]
    public void A_sample_at_the_published_start_is_the_first()
    {
        _rig.SendCommand("record", """{"seconds":1}""", laterBy: 3e-6);

        using var file = _rig.OpenSavedRecording();

        Assert.Equal((11, 80), (_rig.Status.StartT, file.ReadSamples(Channel.Pressure).First().Value));
    }

    [Fact]
    public void A_recording_holds_what_happened_at_its_time()
    {
        _rig.SendCommand("record", """{"name":"  Tap\nclosed "}""");
        _rig.AdvanceTime(1.5);
        _rig.SendCommand("mark", """{"text":"'; DROP TABLE events"}""");
        _rig.Bus.Publish(
            new TwinMessage("wk2", TwinMode.Fitted, 1.24, double.NaN, null, null, 0, 1.8, null, null, null));
        _rig.Silent.Add(Channel.Pressure);
        _rig.AdvanceTime(0.5);
        _rig.Silent.Clear();
        _rig.Bus.Publish(
            new PacingMessage(PacingState.Fault, 60, 0.4, new Fault(FaultCode.OverPressure, "too high"), null));
        _rig.AdvanceTime(1);
        Assert.Equal((true, 3, 1), (_rig.Status.Active, _rig.Status.Seconds, _rig.Status.Marks));
        _rig.SendCommand("record-stop");

        using var file = _rig.OpenSavedRecording();

        var events = file.Events.Select(each => (Math.Round(each.T, 2), each.Kind, each.Text.ToString())).ToList();
        Assert.Contains((0, "calibration", "two-point: gain 1.01, offset -2 mmHg"), events);
        Assert.Contains((1.5, "mark", "'; DROP TABLE events"), events);
        Assert.Contains((1.45, "gap", "no pressure for 0.51 s"), events);
        Assert.Contains((2, "fault", "over-pressure: too high"), events);
        Assert.Contains((3, "command", "record-stop"), events);
        Assert.NotEmpty(file.Events.Single(stored => stored.Kind == "gap").Text.GetIds());
        Assert.Equal([-0.4, 0.2, 0.6, 1.2, 1.6, 2.2, 2.6], file.Edges.Select(edge => edge.Time), IsNear);
        Assert.Equal([0.25, 1.25], file.ReadCells("beats", ["t"]).Select(cells => (double)cells[0]!), IsNear);
        Assert.Equal(new object?[] { 1.5, 1.24, null }, file.ReadCells("twin", ["t", "r", "c"]).Single());
        Assert.Equal(30, file.ReadSamples(Channel.Flow).Count(sample => sample.Time is >= 0 and < 3));
        Assert.Equal(
            ("Tap closed", true, FlowPosition.Outflow),
            (file.Summary.Name, file.Summary.Simulated, file.Summary.FlowPosition));
    }

    [Theory]
    [InlineData("mark", "", "nothing is being recorded")]
    [InlineData("record-stop", "", "nothing is being recorded")]
    [InlineData("record", """{"seconds":1,"samples":5}""", "Give one of them")]
    [InlineData("record", """{"samples":2.5}""", "whole number")]
    [InlineData("record", """{"seconds":0}""", "from 0.01 to 86400")]
    [InlineData("record", """{"title":"a"}""", "unknown field")]
    public void A_rejected_command_says_why_and_records_nothing(string command, string json, string expectedText)
    {
        Assert.Contains(
            expectedText, Assert.Throws<ValidationException>(() => _rig.SendCommand(command, json)).Message);
        Assert.False(_rig.Recorder.IsRecording);
    }

    [Fact]
    public void Recordings_back_to_back_hold_every_sample_once() => Gen.Int[1, 150].Array[1, 4].CheckProperty(
        5, lengths =>
        {
            using var rig = new RecorderFixture();
            foreach (var ticks in lengths)
            {
                rig.SendCommand("record");
                Assert.Throws<ValidationException>(() => rig.SendCommand("record"));
                rig.AdvanceTime(ticks / 100.0);
                rig.SendCommand("record-stop");
            }

            rig.AdvanceTime(1);
            rig.Recorder.Dispose();
            rig.RunUntil(() =>
                rig.Store.ListRecordings().Count(each => each.State == RecordingState.Complete) == lengths.Length);
            var values = rig.Store.Ids.Reverse().SelectMany(id =>
            {
                using var file = rig.Store.Open(id);
                return file.ReadSamples(Channel.Pressure).Select(sample => sample.Value).ToList();
            });
            Assert.Equal(
                Enumerable.Range(0, lengths.Sum()).Select(index => RecorderFixture.GetPressure(index / 100.0)), values,
                IsNear);
        });

    [Fact]
    public void A_wall_clock_that_jumps_back_bends_no_time_overwrites_nothing_and_keeps_the_order()
    {
        var start = _rig.Clock.GetUtcNow();
        _rig.SendCommand("record", """{"name":"first","seconds":2}""");
        _rig.AdvanceTime(1);
        _rig.Clock.AdjustTime(start.AddYears(5));
        _rig.AdvanceTime(1);
        using var first = _rig.OpenSavedRecording();
        foreach (var (name, moment) in new[] { ("second", start), ("third", start.AddYears(-50)) })
        {
            _rig.Clock.AdjustTime(moment);
            _rig.CreateRecording($$"""{"name":"{{name}}","seconds":1}""", 1).Dispose();
        }

        Assert.Equal(
            [("third", 1), ("second", 1), ("first", 2)],
            _rig.Store.ListRecordings().Select(each => (each.Name, each.Seconds ?? 0)));
        Assert.Equal(
            Enumerable.Range(0, 200).Select(index => index / 100.0),
            first.ReadSamples(Channel.Pressure).Select(sample => sample.Time), IsNear);
    }

    [Fact]
    public void A_disk_that_stalls_ends_the_recording_with_a_warning_and_keeps_what_was_queued()
    {
        _rig.SendCommand("record");
        _rig.RunUntil(() => _rig.Store.ListRecordings() is [{ State: RecordingState.Recording }]);
        using (var other = new Database(
            _rig.Store.GetPath(_rig.Status.Recording!), SqliteOpenMode.ReadWrite, timeoutSeconds: 60))
        {
            other.ExecuteSql("BEGIN IMMEDIATE");
            _rig.AdvanceTime(9);
            Assert.True(_rig.Status.Active);
            _rig.AdvanceTime(3);
            Assert.False(_rig.Status.Active);
            Assert.Contains("10 s behind", Assert.Single(_rig.Health.Warnings).Message?.ToString());
        }

        _rig.RunUntil(() => _rig.Store.ListRecordings() is [{ State: RecordingState.Interrupted, Seconds: >= 10 }]);
        using var next = _rig.CreateRecording("""{"seconds":1}""", 1);
        Assert.Empty(_rig.Health.Warnings);
    }

    [Fact]
    public void A_directory_that_cannot_be_written_ends_the_recording_with_a_warning()
    {
        File.WriteAllText(_rig.Store.DirectoryPath, "a file in the directory's place");

        _rig.SendCommand("record");
        _rig.RunUntil(() =>
            _rig.Status is { Active: false, Problem: not null } && !_rig.Recorder.IsRecording
            && _rig.Health.Warnings.Any());

        Assert.Contains("recording.not-writable", Assert.Single(_rig.Health.Warnings).Message.GetIds());
    }

    [Fact]
    public void Moving_the_probe_ends_the_recording_so_that_its_flow_has_one_meaning()
    {
        _rig.SendCommand("record");
        _rig.AdvanceTime(1);
        _rig.Bus.Publish(_rig.Bus.GetLatest<InfoMessage>()! with { FlowPosition = FlowPosition.Inflow });
        _rig.AdvanceTime(1);

        _rig.RunUntil(() => _rig.Store.ListRecordings() is
            [{ Interrupted: true, Seconds: 1, FlowPosition: FlowPosition.Outflow }]);
        Assert.Contains("recording.probe-moved", _rig.Status.Problem.GetIds());
    }

    private static bool IsNear(double expected, double actual) => Math.Abs(expected - actual) < 1e-4;
}

using Microsoft.Data.Sqlite;
using RigGateway.Files.Recordings;
using RigGateway.Files.Signals;
using RigGateway.Models.Signals;

namespace RigGateway.Rig.Tests.Recordings;

public sealed class FormatTests : IDisposable
{
    private readonly TemporaryDirectory _data = new();
    private readonly RecordingStore _store;

    public FormatTests() => Directory.CreateDirectory((_store = new RecordingStore(_data.Root)).DirectoryPath);

    /// <summary>Three seconds of <see cref="RecorderFixture"/> as format 1 stored them. Never write it again.</summary>
    internal static string Version1 =>
        Repository.GetPath("tests/RigGateway.Rig.Tests/Recordings/Samples/version-1.sqlite");

    public void Dispose() => _data.Dispose();

    [Fact]
    public void Format_1_is_still_read()
    {
        using var file = new RecordingFile(Version1);
        var signals = SignalReader.ReadSignals([Version1], new ReadOptions());

        Assert.Equal(
            ("Version 1", 3, new DateTime(2026, 3, 4, 10, 20, 30)),
            (file.Summary.Name, file.Seconds, file.Summary.StartedUtc));
        Assert.Contains((1.5, "mark", "half way"), file.Events.Select(each => (each.T, each.Kind, $"{each.Text}")));
        Assert.Equal(
            (100, 300, 82.99), (signals.Pressure!.RateHz, signals.Pressure.Count, signals.Pressure.Values[^1]));
        Assert.Equal((10, 30, 50.06), (signals.Flow!.RateHz, signals.Flow.Count, signals.Flow.Values[0]));
        Assert.Equal((true, FlowPosition.Outflow, 6), (signals.Simulated, signals.FlowPosition, signals.Edges.Count));
    }

    [Fact]
    public void Format_1_takes_notes_and_changes_to_its_marks_and_stays_format_1()
    {
        File.WriteAllBytes(_store.GetPath("1-old"), File.ReadAllBytes(Version1));
        var before = ReadEvents();
        var mark = before.Single(each => each.Kind == RigEvent.Mark);

        _store.SetNotes("1-old", "first");
        _store.SetNotes("1-old", "Llave: ½ vuelta\n'; DROP TABLE beats");
        Assert.True(_store.RenameMark("1-old", mark.Id, "tap"));
        Assert.Equal("Llave: ½ vuelta\n'; DROP TABLE beats", _store.ReadSummary("1-old").Notes);
        Assert.Contains(mark with { Text = "tap" }, ReadEvents());

        _store.SetNotes("1-old", "");
        Assert.False(_store.RemoveMark("1-old", before.First(each => each != mark).Id));
        Assert.True(_store.RemoveMark("1-old", mark.Id));
        Assert.Null(_store.ReadSummary("1-old").Notes);
        Assert.Equal(before.Except([mark]), ReadEvents());
        using var database = new Database(_store.GetPath("1-old"), SqliteOpenMode.ReadOnly);
        Assert.Equal(1, database.QueryInt64("PRAGMA user_version"));

        List<RigEvent> ReadEvents()
        {
            using var file = _store.Open("1-old");
            return [.. file.Events];
        }
    }

    [Fact]
    public void Unreadable_recordings_are_listed_with_their_reason_hide_no_other_and_stay_untouched()
    {
        var sound = File.ReadAllBytes(Version1);
        File.WriteAllBytes(_store.GetPath("1-sound"), sound);
        File.WriteAllBytes(_store.GetPath("2-cut"), sound[..5000]);
        File.WriteAllBytes(_store.GetPath("3-empty"), []);
        File.WriteAllText(_store.GetPath("4-text"), "not a database at all");
        ExecuteSql("5-newer", "PRAGMA user_version = 3");
        ExecuteSql(
            "6-endless",
            "DROP TABLE edges; CREATE VIEW edges AS WITH RECURSIVE n(t) AS (SELECT 1 UNION ALL SELECT t FROM n) "
            + "SELECT t FROM n");
        var before = _store.Ids.Select(id => File.ReadAllBytes(_store.GetPath(id))).ToList();

        _store.RecoverRecordings();
        var listed = _store.ListRecordings();

        Assert.Equal(
            ["damaged", "newer rig-gateway", "damaged", "not a recording", "damaged", ""],
            listed.Select(each => $"{each.Problem}"), (part, problem) => problem.Contains(part));
        Assert.Equal(RecordingState.Complete, listed[^1].State);
        Assert.Throws<ValidationException>(() => _store.RenameRecording("5-newer", "mine"));
        Assert.Equal(before, _store.Ids.Select(id => File.ReadAllBytes(_store.GetPath(id))));
        Assert.Equal(7, _store.AllocateId(default).Number);
    }

    [Theory]
    [InlineData("UPDATE blocks SET samples = zeroblob(length(samples))")]
    [InlineData("UPDATE blocks SET samples = substr(samples, 1, 80)")]
    [InlineData("UPDATE recording SET seconds = 1e300")]
    public void Samples_that_were_changed_are_rejected_and_not_misread(string change)
    {
        ExecuteSql("1-a", change);

        Assert.Contains(
            "damaged",
            Assert.Throws<ValidationException>(() => SignalReader.ReadSignals([_store.GetPath("1-a")], new())).Message);
    }

    [Fact]
    public void An_unfinished_recording_is_interrupted_unless_somebody_is_writing_it()
    {
        ExecuteSql("1-a", "UPDATE recording SET state = 'recording'");

        using (_store.AcquireWriteLock("1-a"))
        {
            Assert.Equal(RecordingState.Recording, _store.ReadSummary("1-a").State);
        }

        Assert.Equal(RecordingState.Interrupted, _store.ReadSummary("1-a").State);
    }

    [Theory]
    [InlineData("../key")]
    [InlineData("/etc/passwd")]
    [InlineData("")]
    public void An_id_cannot_leave_the_directory(string id) =>
        Assert.Throws<ValidationException>(() => _store.DeleteRecording(id));

    private void ExecuteSql(string id, string sql)
    {
        File.Copy(Version1, _store.GetPath(id));
        using var database = new Database(_store.GetPath(id), SqliteOpenMode.ReadWrite);
        database.ExecuteSql(sql);
    }
}

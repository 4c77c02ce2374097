using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using RigGateway.Files.Backups;
using RigGateway.Files.Classes;
using RigGateway.Files.Recordings;
using RigGateway.Host.Backups;

namespace RigGateway.Host.Tests.Backups;

/// <summary>tests/Samples/README.md says what the sample holds.</summary>
public sealed class RestoreOperationTests : IDisposable
{
    private const string First = "0001-20261224-173457", Recording = $"recordings/{First}.sqlite";
    private const string OwnCalibration = """{"version":1,"offset_mmhg":-2,"gain":1,"method":"zero","date_utc":null}""";

    private static readonly string Sample = Repository.GetPath("tests/Samples/backup-1/backup.zip");

    private readonly TemporaryDirectory _data = new(), _otherDirectory = new();

    public void Dispose()
    {
        _data.Dispose();
        _otherDirectory.Dispose();
    }

    [Fact]
    public void The_first_format_gives_back_the_files_that_it_was_made_of_and_a_second_time_adds_nothing()
    {
        var (first, files, second) = (RestoreBackup(Sample), HashFiles(), RestoreBackup(Sample));

        Assert.Equal([2, 2, 1, 1, 1], GetCounts(first).Select(counts => counts.Added));
        Assert.Equal(GetCounts(first).Select(counts => new RestoreCounts(0, counts.Added)), GetCounts(second));
        Assert.Equal(files, HashFiles());
        foreach (var path in (string[])[Recording, "calibration.json", "practice.md", "protocols/subida.txt"])
        {
            Assert.Equal(
                File.ReadAllBytes(Repository.GetPath($"tests/Samples/version-1/data/{path}")),
                File.ReadAllBytes(_data[path]));
        }

        using var classes = new ClassStore(_data.Root);
        var student = classes.FindStudent("q3e9hspz")!;
        Assert.Equal(
            ("Lunes", "Grupo 3", 7),
            (Assert.Single(classes.GetClasses()).Name, student.Name, classes.GetEntries(student).Count));
        Assert.Contains("Más tiempo.", Assert.Single(classes.GetOpinions(classes.GetClasses()[0])).Json);
    }

    [Fact]
    public void What_differs_here_stays_and_the_backups_comes_beside_it_once()
    {
        RestoreBackup(Sample);
        var store = new RecordingStore(_data.Root);
        store.RenameRecording(First, "Ours");
        _data.WriteFile("protocols/subida.txt", "hold beats=3");
        _data.WriteFile("practice.md", "ours");

        var (restored, again) = (RestoreBackup(Sample), RestoreBackup(Sample));

        Assert.Equal(["restored-beside", "restored-beside", "practice-kept"], restored.Notes.Select(note => note.Code));
        Assert.Equal(("Ours", 3), (store.ReadSummary(First).Name, store.ListRecordings().Count));
        Assert.NotEqual("Ours", store.ReadSummary($"{First}-2").Name);
        Assert.Equal(
            ("hold beats=3", "ours"),
            (File.ReadAllText(_data["protocols/subida.txt"]), File.ReadAllText(_data["practice.md"])));
        Assert.True(File.Exists(_data["protocols/subida-2.txt"]));
        Assert.All(GetCounts(again), counts => Assert.Equal(0, counts.Added));
    }

    [Fact]
    public void A_calibration_is_replaced_only_when_that_is_asked_for_and_is_then_kept_beside_the_new_one()
    {
        _data.WriteFile("calibration-distal.json", OwnCalibration);
        var before = HashFiles();

        Assert.Equal((string[])["distal"], AssertRejected(Sample, "calibration-differs").Values!["channels"]);
        Assert.Equal(
            "calibration-kept", Assert.Single(RestoreBackup(Sample, CalibrationConflictPolicy.Keep).Notes).Code);
        Assert.Subset(HashFiles().ToHashSet(), before.ToHashSet());

        Assert.Equal(new RestoreCounts(1, 1), RestoreBackup(Sample, CalibrationConflictPolicy.Replace).Calibrations);
        Assert.Equal(5, (int)JsonNode.Parse(File.ReadAllText(_data["calibration-distal.json"]))!["offset_mmhg"]!);
        Assert.Equal(OwnCalibration, File.ReadAllText(_data["calibration-distal.json.replaced"]));
    }

    [Fact]
    public void Classes_gain_what_they_lack_and_only_one_stays_open()
    {
        static StoredClass OpenClass(string id) => new(id, id, false, ClassState.Open, "demo", [1], null);
        static StoredEntry SaveAnswer(string name, string? json) => new(EntryKind.Answer, name, json, Attempts: 1);
        var eva = new StoredStudent("eva", "both", "Eva", "aaaa", 1, Revision: 3);
        var leo = new StoredStudent("leo", "both", "Leo", "bbbb", 1, Revision: 0);
        using (ClassStore theirs = new(_otherDirectory.Root), ours = new(_data.Root))
        {
            theirs.Save(OpenClass("theirs"));
            theirs.Save(OpenClass("both") with { State = ClassState.Closed });
            theirs.Save(eva, SaveAnswer("one", null), SaveAnswer("two", null));
            theirs.Save(leo);
            ours.Save(OpenClass("both"));
            ours.Save(eva, SaveAnswer("one", "{}"));
        }

        var restored = RestoreBackup(CreateBackup(_otherDirectory));

        using var merged = new ClassStore(_data.Root);
        Assert.Equal(["class-closed", "class-kept"], restored.Notes.Select(note => note.Code));
        Assert.Equal(
            [("theirs", ClassState.Closed), ("both", ClassState.Open)],
            merged.GetClasses().Select(it => (it.Id, it.State)));
        Assert.Equal([eva with { Revision = 4 }, leo], merged.GetStudents(OpenClass("both")));
        Assert.Equal([SaveAnswer("one", "{}"), SaveAnswer("two", null) with { Revision = 4 }], merged.GetEntries(eva));
    }

    [Fact]
    public void A_failure_at_the_last_step_undoes_the_earlier_ones()
    {
        using (var ours = new ClassStore(_data.Root))
        {
            ours.Save(new StoredClass("ours", "Ours", false, ClassState.Closed, "demo", [1], null));
            ours.Save(new StoredStudent("eva", "ours", "Eva", Code: "q3e9hspz", 1, 0));
        }

        _data.WriteFile("calibration.json", OwnCalibration);

        AssertRejected(Sample, "classes-unreadable", CalibrationConflictPolicy.Replace);
    }

    [Fact]
    public void Files_that_were_damaged_before_the_backup_do_not_cost_the_others()
    {
        Directory.CreateDirectory(_otherDirectory["recordings"]);
        File.Copy(Repository.GetPath($"tests/Samples/version-1/data/{Recording}"), _otherDirectory[Recording]);
        Array.ForEach(
            ["recordings/0002-a.sqlite", "classes.sqlite", "calibration.json"],
            path => _otherDirectory.WriteFile(path, new string('x', 5000)));

        var restored = RestoreBackup(CreateBackup(_otherDirectory));

        Assert.Equal(["left-out", "left-out"], restored.Notes.Select(note => note.Code));
        Assert.Equal(
            [RecordingState.Unreadable, RecordingState.Complete],
            new RecordingStore(_data.Root).ListRecordings().Select(each => each.State));
    }

    [Theory]
    [InlineData("../outside.txt")]
    [InlineData("recordings/../../outside.sqlite")]
    [InlineData("recordings/..\\outside.sqlite")]
    [InlineData("/tmp/outside.txt")]
    [InlineData("key")]
    [InlineData("practice.md\n")]
    public void A_path_that_no_backup_has_is_rejected_though_the_manifest_lists_it(string path) =>
        AssertRejected(CreateAlteredBackup(path, "text"u8.ToArray(), listed: true), "not-a-backup");

    [Theory]
    [InlineData("protocols/unlisted.txt", 4, false, "not-a-backup")]
    [InlineData("practice.md", 691, false, "backup-damaged")]
    [InlineData("practice.md", 692, false, "backup-damaged")]
    [InlineData("practice.md", 2_000_001, true, "backup-too-large")]
    [InlineData("manifest.json", 6_000_001, false, "backup-too-large")]
    [InlineData("manifest.json", 10, false, "backup-damaged")]
    [InlineData("classes.sqlite", 5000, true, "backup-damaged")]
    [InlineData(Recording, 5000, true, "damaged")]
    public void A_file_that_is_not_what_it_should_be_is_rejected(string path, int bytes, bool listed, string code) =>
        AssertRejected(CreateAlteredBackup(path, new byte[bytes], listed), code);

    [Theory]
    [InlineData("""{"format":"rig-gateway backup","version":2,"files":7}""", "newer-backup")]
    [InlineData("""{"manifest_version":3}""", "not-a-backup")]
    [InlineData("""{"format":"rig-gateway backup","version":1}""", "backup-damaged")]
    public void Another_manifest_is_rejected(string manifest, string code) =>
        AssertRejected(CreateAlteredBackup("manifest.json", Encoding.UTF8.GetBytes(manifest), listed: false), code);

    [Fact]
    public void A_directory_too_long_to_hold_in_memory_is_rejected()
    {
        using (var zip = ZipFile.Open(_otherDirectory["many.zip"], ZipArchiveMode.Create))
        {
            Enumerable.Range(0, 200).ToList().ForEach(index => zip.CreateEntry($"{index}".PadRight(40_000, 'a')));
        }

        AssertRejected(_otherDirectory["many.zip"], "backup-too-large");
    }

    /// <summary>The bytes at the end are the zip's directory, with every size and offset.</summary>
    [Fact]
    public void A_backup_that_is_cut_short_or_has_a_changed_byte_is_rejected_or_unpacks_unchanged()
    {
        var (whole, random, rejectedCount) = (File.ReadAllBytes(Sample), new Random(18), 0);
        var expected = UnpackSample(whole);
        for (var round = 0; round < 300; round++)
        {
            var bytes = round % 10 == 0 ? whole[..random.Next(whole.Length)] : [.. whole];
            bytes[^(1 + random.Next(round % 3 == 0 ? bytes.Length : 600))] ^= (byte)(1 << random.Next(8));
            var error = Record.Exception(() => Assert.Equal(expected, UnpackSample(bytes)));
            Assert.True(error is null or ValidationException, $"{error}");
            rejectedCount += error is null ? 0 : 1;
        }

        Assert.InRange(rejectedCount, 150, 299);

        string[] UnpackSample(byte[] bytes)
        {
            File.WriteAllBytes(_otherDirectory["changed.zip"], bytes);
            using var work = new WorkDirectory(_data.Root);
            return [.. BackupReader.UnpackFile(_otherDirectory["changed.zip"], work, 1, _ => { })
                .Select(file => ComputeHash(work[file.Path]))];
        }
    }

    [Fact]
    public void A_work_directory_that_a_kill_has_left_is_swept_and_one_in_use_is_not()
    {
        using var inUse = new WorkDirectory(_data.Root);
        Directory.CreateDirectory(_data["work-in-progress-old/recordings"]);

        WorkDirectory.DeleteAbandoned(_data.Root);

        Assert.Equal([inUse.Root], Directory.GetDirectories(_data.Root));
    }

    private static RestoreCounts[] GetCounts(RestoreResult it) =>
        [it.Recordings, it.Calibrations, it.Protocols, it.Practice, it.Classes];

    private static string ComputeHash(string path) =>
        Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)));

    private static string CreateBackup(TemporaryDirectory directory)
    {
        using var backup = new BackupWriter(directory.Root);
        OutputFile.WriteContent(
            directory["backup.zip"], zip => backup.WriteZip(zip, "rig1", DateTime.UnixEpoch, _ => { }));
        return directory["backup.zip"];
    }

    private RestoreResult RestoreBackup(string path, CalibrationConflictPolicy choice = CalibrationConflictPolicy.Ask)
    {
        using var classes = new ClassStore(_data.Root);
        using var work = new WorkDirectory(_data.Root);
        using var operation = new RestoreOperation(_data.Root, work, classes);
        return operation.RestoreFiles(path, choice, _ => { });
    }

    private ValidationError AssertRejected(
        string path, string code, CalibrationConflictPolicy choice = CalibrationConflictPolicy.Ask)
    {
        var before = HashFiles();
        var validationError = Assert.Throws<ValidationException>(() => RestoreBackup(path, choice)).Error;
        Assert.Equal(code, validationError.Code);
        Assert.Equal(before, HashFiles());
        return validationError;
    }

    private string[] HashFiles() =>
        [.. Directory.GetFiles(_data.Root, "*", SearchOption.AllDirectories).Order()
            .Select(path => $"{path} {ComputeHash(path)}")];

    /// <summary>The sample with another file at a path.</summary>
    /// <param name="listed">Whether the manifest is made to agree.</param>
    private string CreateAlteredBackup(string path, byte[] content, bool listed)
    {
        File.Copy(Sample, _otherDirectory["altered.zip"]);
        using var zip = ZipFile.Open(_otherDirectory["altered.zip"], ZipArchiveMode.Update);
        if (listed)
        {
            JsonNode manifest;
            using (var text = zip.GetEntry("manifest.json")!.Open())
            {
                manifest = JsonNode.Parse(text)!;
            }

            manifest["files"]!.AsArray().RemoveAll(file => (string?)file!["path"] == path);
            var sha256 = Convert.ToHexStringLower(SHA256.HashData(content));
            manifest["files"]!.AsArray().Add(new { path, bytes = content.Length, sha256, unreadable = false });
            AddEntry("manifest.json", Encoding.UTF8.GetBytes(manifest.ToJsonString()));
        }

        AddEntry(path, content);
        return _otherDirectory["altered.zip"];

        void AddEntry(string name, byte[] bytes)
        {
            zip.GetEntry(name)?.Delete();
            using var entry = zip.CreateEntry(name).Open();
            entry.Write(bytes);
        }
    }
}

using System.IO.Compression;
using System.Text;
using Microsoft.Data.Sqlite;
using RigGateway.Files.Backups;
using RigGateway.Files.Classes;
using RigGateway.Files.Recordings;
using RigGateway.Host.Classes;

namespace RigGateway.Host.Tests.Classes;

public sealed class OpinionTests : IDisposable
{
    private const string SampleStudentId = "3b72078dba65", SampleCode = "q3e9hspz";

    private readonly ClassFixture _gateway = new();

    public void Dispose() => _gateway.Dispose();

    [Fact]
    public void An_opinion_changes_nothing_of_its_student_and_is_revised_by_its_token_after_a_restart()
    {
        _gateway.Service.CreateClass("Monday", marked: false, "demo");
        var code = _gateway.Service.JoinClass("Eva").Code;
        var before = _gateway.GetStudent(code);

        SendOpinion(code, "first", "token");
        _gateway.KillAndRestart();
        SendOpinion(code, "second", "token");
        SendOpinion(code, "third", token: null);

        Assert.Contains("third", Assert.Single(_gateway.Store.GetOpinions(_gateway.Class)).Json);
        Assert.Null(_gateway.Service.SyncWork(new SyncRequest(code)).Work!.Opinion);
        Assert.Equal(before, _gateway.GetStudent(code));
        Assert.Empty(_gateway.Store.GetEntries(before));
    }

    [Theory]
    [InlineData(0, 1, 2)]
    [InlineData(2, 0, 1)]
    public void The_order_of_opinions_in_the_file_is_not_the_order_of_their_arrival(int first, int second, int third)
    {
        _gateway.Service.CreateClass("Monday", marked: false, "demo");
        foreach (var index in (int[])[first, second, third])
        {
            SendOpinion(_gateway.Service.JoinClass($"Student {index}").Code, $"comment {index}", $"token {index}");
        }

        // SQLite fills a page from its end.
        var text = ReadFiles(_gateway.Data.Root);
        var ids = _gateway.Store.GetOpinions(_gateway.Class).Select(opinion => opinion.Id).ToList();
        Assert.Equal(
            ids.OrderDescending(StringComparer.Ordinal), ids.OrderBy(id => text.IndexOf(id, StringComparison.Ordinal)));
        Assert.Equal(3, text.Split("\"comment\"").Length - 1);
    }

    [Fact]
    public void Version_1_loses_the_link_in_its_file_and_in_its_backup()
    {
        File.Copy(Repository.GetPath("tests/Samples/classes-1/classes.sqlite"), _gateway.Data[ClassStore.Name]);
        Assert.Contains($"{SampleStudentId}opinion", ReadFiles(_gateway.Data.Root));
        using TemporaryDirectory unpacked = new();
        using (var backup = new BackupWriter(_gateway.Data.Root))
        {
            var zip = new MemoryStream();
            backup.WriteZip(zip, "rig1", DateTime.UnixEpoch, _ => { });
            ZipFile.ExtractToDirectory(zip, unpacked.Root);
        }

        _gateway.KillAndRestart();

        foreach (var directory in (string[])[_gateway.Data.Root, unpacked.Root])
        {
            var text = ReadFiles(directory);
            Assert.DoesNotContain($"{SampleStudentId}opinion", text);
            Assert.Equal(1, text.Split("s tiempo.").Length - 1);
            using var database = new Database(Path.Combine(directory, ClassStore.Name), SqliteOpenMode.ReadOnly);
            Assert.Equal(7, database.QueryInt64("SELECT max(rowid) FROM entries"));
            Assert.Equal(ClassSchema.MigratedRevision, database.QueryInt64("SELECT revision FROM students"));
        }
    }

    [Fact]
    public void An_open_class_of_version_1_keeps_the_text_that_it_was_following()
    {
        File.Copy(Repository.GetPath("tests/Samples/classes-1/classes.sqlite"), _gateway.Data[ClassStore.Name]);
        using (var database = new Database(_gateway.Data[ClassStore.Name], SqliteOpenMode.ReadWrite))
        {
            database.ExecuteSql("UPDATE classes SET state = 'open', practice = NULL");
        }

        _gateway.UploadText(File.ReadAllText(Repository.GetPath("tests/Samples/version-1/data/practice.md")));
        _gateway.KillAndRestart();
        _gateway.UploadText(ClassFixture.CreateText(["+ A", "- B"]));

        Assert.Equal(new Score(3.5, 5, 0), _gateway.GetReport(SampleCode).Score);
    }

    private static string ReadFiles(string directory) => string.Concat(
        Directory.GetFiles(directory, "classes.sqlite*").Select(path =>
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return new StreamReader(file, Encoding.Latin1).ReadToEnd();
        }));

    private void SendOpinion(string code, string comment, string? token) => _gateway.Service.SyncWork(
        new SyncRequest(code, Changes: new StudentWork { Opinion = new Opinion(Comment: comment) })
        {
            OpinionToken = token,
        });
}

namespace RigGateway.Host.Tests.Backups;

public sealed class TemporaryFilesTests
{
    [Fact]
    public void Stale_temporary_files_are_deleted_and_open_or_foreign_ones_are_not()
    {
        using var data = new TemporaryDirectory();
        Directory.CreateDirectory(data["protocols"]);
        Directory.CreateDirectory(data["recordings"]);
        string[] names =
        [
            "key.7.tmp", "classes.sqlite.compact.7.tmp", "protocols/a.txt.7.tmp", "recordings/0001.sqlite.tmp",
            "recordings/0001.sqlite.tmp-wal", "notes.tmp",
        ];
        Array.ForEach(names, name => data.WriteFile(name, "text"));

        AtomicFile.WriteContent(data["practice.md"], _ => TemporaryFiles.DeleteInDataDirectory(data.Root));

        Assert.Equal(
            [data["notes.tmp"], data["practice.md"]],
            Directory.GetFiles(data.Root, "*", SearchOption.AllDirectories).Order());
    }

    [Fact]
    public void Writing_a_file_again_deletes_what_a_killed_write_of_it_left()
    {
        using var output = new TemporaryDirectory();
        output.WriteFile("run.csv.7.tmp", "part");
        output.WriteFile("other.csv.7.tmp", "part");

        OutputFile.WriteText(output["run.csv"], text => text.Write("whole"));

        Assert.Equal([output["other.csv.7.tmp"], output["run.csv"]], Directory.GetFiles(output.Root).Order());
    }
}

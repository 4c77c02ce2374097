using System.IO.Compression;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Practice;

namespace RigGateway.EndToEnd.Tests.Backups;

public sealed class FullDiskTests
{
    [Fact]
    public async Task A_full_disk_blocks_neither_a_backup_nor_the_deletion_of_a_class()
    {
        await using var gateway = new TestGateway("--demo");
        gateway.Launcher = await CreateLauncherAsync(
            "touch \"$0/key.12.tmp\" && exec \"$@\"", Directory.CreateDirectory(gateway.DataDirectory).FullName);
        await gateway.StartAsync();
        var dataDirectory = $"/proc/{gateway.ProcessId}/root{gateway.DataDirectory}";
        Assert.Empty(Directory.GetFiles(dataDirectory, "*.tmp"));
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        await http.UploadTextAsync(ClassApi.Exam);
        var id = (await http.PostApiAsync("classes", new { name = "Monday" })).GetString("id");
        for (var index = 0; index < 12; index++)
        {
            var code = (await http.PostApiAsync("class/join", new { name = $"Zoraida {index}" })).GetString("code")!;
            (await http.SubmitAnswerAsync(code, "parts", new { row = new string('x', 900_000) })).AssertSchema("seat");
        }

        await Shell.RunProgramAsync("sh", "-c", "cat /dev/zero > \"$0/filler\"", dataDirectory);

        AssertHasClasses(await http.GetByteArrayAsync("api/backup"));
        (await http.DeleteAsync($"api/classes/{id}")).EnsureSuccessStatusCode();
        Assert.Empty((await http.GetApiAsync("classes")).AsArray());
        Assert.Empty((await Shell.RunProgramAsync("grep", "-rl", "Zoraida", dataDirectory)).Output);
        Assert.InRange(new FileInfo($"{dataDirectory}/classes.sqlite").Length, 1, 100_000);
    }

    [Fact]
    public async Task A_stopped_gateway_with_a_full_disk_is_backed_up_to_another_disk()
    {
        using TemporaryDirectory data = new(), output = new();
        var launcher = await CreateLauncherAsync(
            $"cp '{Repository.GetPath("tests/Samples/classes-1/classes.sqlite")}' \"$0\"; "
            + "cat /dev/zero > \"$0/filler\"; exec \"$@\"", data.Root);
        output.WriteFile("rig1-backup-20300101-000000.zip.12.tmp", "left by a kill");

        var result = await Shell.RunProgramAsync(
            launcher[0], [.. launcher[1..], Shell.RigGatewayPath, "backup", "--data", data.Root, "--out", output.Root]);

        Assert.True(result.ExitCode == 0, result.Error);
        AssertHasClasses(File.ReadAllBytes(Assert.Single(Directory.GetFileSystemEntries(output.Root))));
    }

    /// <summary>A command line that runs <paramref name="script"/> with a private 32 MiB disk as <c>$0</c>.</summary>
    private static async Task<string[]> CreateLauncherAsync(string script, string mountPoint)
    {
        const string Mount = "mount -t tmpfs -o size=32m none \"$0\"";
        string[] shell = [Prerequisites.FindProgram("unshare"), "--map-root-user", "--mount", "sh", "-c"];
        Prerequisites.RequireCondition(
            (await Shell.RunProgramAsync(shell[0], [.. shell[1..], Mount, mountPoint])).ExitCode == 0,
            "this system allows no private mounts");
        return [.. shell, $"{Mount} || exit; {script}", mountPoint];
    }

    private static void AssertHasClasses(byte[] backup)
    {
        using var zip = new ZipArchive(new MemoryStream(backup));
        var files = JsonNode.Parse(zip.GetEntry("manifest.json")!.Open())!["files"]!.AsArray();
        Assert.False((bool)files.Single(file => file!.GetString("path") == "classes.sqlite")!["unreadable"]!);
    }
}

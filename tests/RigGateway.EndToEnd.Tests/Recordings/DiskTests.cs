using System.Net;
using System.Net.Http.Json;
using Microsoft.Data.Sqlite;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Recordings;

/// <summary>The full and the read-only disk are real ones, mounted where only this test's gateway sees them.</summary>
public sealed class DiskTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(100_000)]
    public async Task A_full_disk_ends_the_recording_which_can_still_be_taken_home_and_deleted(int bytesLeft)
    {
        await using var gateway = new TestGateway("--demo");
        var directory = await StartWithMountAsync(gateway, "mount -t tmpfs -o size=4m none \"$0\"");
        using var instructor = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        var id = await instructor.StartRecordingAsync();
        await http.WaitUntilWrittenAsync(seconds: 2);

        FillDisk(Path.Combine(directory, "ballast"), bytesLeft);

        await AssertOnlyRecordingEndsAsync(instructor, "the disk is full");
        var listed = Assert.Single(await http.ListRecordingsAsync());
        Assert.Equal(("interrupted", "the disk was full."), (listed.GetString("state"), listed.GetString("problem")));
        FillDisk(Path.Combine(directory, "last"), bytesLeft: 0);
        using var rename = await http.PatchAsJsonAsync($"api/recordings/{id}", new { name = "Another" });
        Assert.Equal(HttpStatusCode.InsufficientStorage, rename.StatusCode);
        Assert.Contains("the disk is full, so nothing was changed", await rename.Content.ReadAsStringAsync());
        Assert.True(
            RecordingExtensions.ParsePressures(await http.GetStringAsync($"api/recordings/{id}/csv"))[^1].Time >= 1);
        Assert.Equal(HttpStatusCode.NoContent, (await http.DeleteAsync($"api/recordings/{id}")).StatusCode);

        File.Delete(Path.Combine(directory, "ballast"));
        await instructor.StartRecordingAsync(new { seconds = 0.2 });
        Assert.Null((await instructor.WaitForRecordingEndAsync()).GetString("problem"));
        await instructor.WaitForMessageAsync("health", health => !health.HasWarning("recording"));
    }

    [Fact]
    public async Task The_warning_of_a_full_disk_ends_when_a_deletion_has_made_room()
    {
        await using var gateway = new TestGateway("--demo");
        var directory = await StartWithMountAsync(gateway, "mount -t tmpfs -o size=4m none \"$0\"");
        using var instructor = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        FillDisk(Path.Combine(directory, "0001-large.sqlite"), bytesLeft: 0);
        await instructor.StartRecordingAsync();
        await AssertOnlyRecordingEndsAsync(instructor, "the disk is full");

        (await http.DeleteAsync("api/recordings/0001-large")).EnsureSuccessStatusCode();

        await instructor.WaitForMessageAsync(
            "recording", status => status.GetString("problem") == "the disk was full.");
        await instructor.WaitForMessageAsync("health", health => !health.HasWarning("recording"));
    }

    [Fact]
    public async Task A_read_only_disk_records_nothing_says_so_and_still_gives_what_it_holds()
    {
        await using var gateway = new TestGateway("--demo");
        gateway.CopySampleRecording("0001-old");
        await StartWithMountAsync(gateway, "mount --bind \"$0\" \"$0\" && mount -o remount,bind,ro \"$0\"");
        using var instructor = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);

        await instructor.StartRecordingAsync();

        await AssertOnlyRecordingEndsAsync(instructor, "Read-only file system");
        Assert.Equal(
            300, RecordingExtensions.ParsePressures(await http.GetStringAsync("api/recordings/0001-old/csv")).Length);
        Assert.Contains(
            "Read-only", await (await http.DeleteAsync("api/recordings/0001-old")).Content.ReadAsStringAsync());
        using var rename = await http.PatchAsJsonAsync("api/recordings/0001-old", new { name = "Another" });
        Assert.Contains("cannot be written, so it keeps its name", await rename.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_disk_that_stalls_ends_the_recording_and_what_was_queued_is_saved_when_it_returns()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient();
        var id = await instructor.StartRecordingAsync();
        await http.WaitUntilWrittenAsync(seconds: 0);

        // To the writer, another program's lock is a write that does not return.
        await using (var other =
            new SqliteConnection(
                $"Data Source={Path.Combine(GetRecordingsDirectory(gateway), id)}.sqlite;Pooling=False"))
        {
            other.Open();
            await using var holding = other.BeginTransaction(deferred: false);
            await AssertOnlyRecordingEndsAsync(instructor, "10 s behind");
        }

        var saved = Assert.Single(await http.ListRecordingsAsync());
        Assert.Equal(("interrupted", true), (saved.GetString("state"), saved.GetNumber("seconds") >= 10));
    }

    private static async Task AssertOnlyRecordingEndsAsync(Subscriber instructor, string reason)
    {
        Assert.Contains(reason, (await instructor.WaitForRecordingEndAsync()).GetString("problem"));
        await instructor.WaitForMessageAsync("health", health => health.HasWarning("recording"));
        instructor.SkipReceived();
        await instructor.WaitForMessageAsync("valve");
        await instructor.WaitForMessageAsync("samples/pressure");
        Assert.Equal("running", instructor.GetMessages("pacing")[^1].Json.GetString("state"));
    }

    private static string GetRecordingsDirectory(TestGateway gateway) =>
        Path.Combine(gateway.DataDirectory, "recordings");

    /// <param name="mount">A shell command, in which <c>$0</c> is the directory of recordings.</param>
    /// <returns>The path at which the test sees that directory as the gateway does.</returns>
    private static async Task<string> StartWithMountAsync(TestGateway gateway, string mount)
    {
        var directory = Directory.CreateDirectory(GetRecordingsDirectory(gateway)).FullName;
        gateway.Launcher =
            [Prerequisites.FindProgram(
                "unshare"), "--map-root-user", "--mount", "sh", "-c", $"{mount} && exec \"$@\"", directory];
        Prerequisites.RequireCondition(
            (await Shell.RunProgramAsync(gateway.Launcher[0], [.. gateway.Launcher[1..], "true"])).ExitCode == 0,
            "this system allows no private mounts");
        await gateway.StartAsync();
        return $"/proc/{gateway.ProcessId}/root{directory}";
    }

    private static void FillDisk(string path, int bytesLeft)
    {
        using var filler = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        Assert.Throws<IOException>(() => filler.Write(new byte[5_000_000]));
        filler.SetLength(filler.Length - bytesLeft);
    }
}

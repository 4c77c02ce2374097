using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Practice;
using RigGateway.EndToEnd.Tests.Recordings;

namespace RigGateway.EndToEnd.Tests.Backups;

public sealed class BackupTests
{
    public static string Sample => Repository.GetPath("tests/Samples/backup-1/backup.zip");

    [Fact]
    public async Task Two_hundred_recordings_backed_up_while_recording_export_the_same_from_an_empty_gateway()
    {
        await using TestGateway source = new("--demo"), target = new("--demo");
        await Task.WhenAll(source.StartAsync(), target.StartAsync());
        using var instructor = await source.ConnectInstructorAsync();
        using HttpClient from = source.CreateHttpClient(TestGateway.Key), to = target.CreateHttpClient(TestGateway.Key);
        List<string> ids = [];
        while (ids.Count < 200)
        {
            // Each is a real one, and another stretch of the pulse than the last.
            ids.Add(await instructor.StartRecordingAsync(new { samples = 3, name = $"Número {ids.Count}" }));
            await instructor.WaitForRecordingEndAsync();
        }

        await from.UploadTextAsync(ClassApi.Exam);
        var classId = (await from.PostApiAsync("classes", new { name = "Monday" })).GetString("id");
        await from.SubmitAnswerAsync(
            (await from.PostApiAsync("class/join", new { name = "Eva" })).GetString("code")!, "volume", 73);
        var running = await instructor.StartRecordingAsync();
        await from.WaitUntilWrittenAsync(seconds: 1);

        var zip = await from.GetByteArrayAsync("api/backup");
        var restored = await RestoreBackupAsync(to, zip, HttpStatusCode.OK);

        Assert.Equal((201, "[]"), (restored["recordings"]!.GetNumber("added"), restored["notes"]!.ToJsonString()));
        foreach (var id in ids)
        {
            foreach (var export in (string[])["csv", "xlsx", "legacy", "sqlite"])
            {
                var path = $"api/recordings/{id}/{export}";
                var both = await Task.WhenAll(ReadEntries(from, path), ReadEntries(to, path));
                Assert.Equal((path, both[0]), (path, both[1]));
            }
        }

        var marks = $"api/classes/{classId}/marks.csv";
        Assert.Equal(await from.GetStringAsync(marks), await to.GetStringAsync(marks));
        Assert.Equal("open", (await to.GetJsonAsync($"api/classes/{classId}"))["class"]!.GetString("state"));

        // The one that was running is there as far as it had come, and goes on at home as if nothing had happened.
        await instructor.ExecuteCommandAsync("record-stop");
        Assert.Null((await instructor.WaitForRecordingEndAsync()).GetString("problem"));
        var part = RecordingExtensions.ParsePressures(await to.GetStringAsync($"api/recordings/{running}/csv"));
        var whole = RecordingExtensions.ParsePressures(await from.GetStringAsync($"api/recordings/{running}/csv"));
        Assert.InRange(part.Length, 50, whole.Length - 1);
        Assert.Equal(whole[..part.Length], part);
        Assert.Contains(
            "still running when the backup", (await to.GetJsonAsync($"api/recordings/{running}")).GetString("problem"));
        Assert.Equal(201, (await RestoreBackupAsync(from, zip, HttpStatusCode.OK))["recordings"]!.GetNumber("same"));

        using var next = await target.ConnectInstructorAsync();
        Assert.StartsWith("0202-", await next.StartRecordingAsync());
    }

    [Fact]
    public async Task A_downloaded_recording_is_put_back_and_a_calibration_waits_for_leave_and_for_the_pump()
    {
        Prerequisites.RequireLinux();
        using var rig = new BenchRig();
        await using var gateway = new TestGateway(rig.Flags);
        var id = Path.GetFileNameWithoutExtension(gateway.CopySampleRecording("0001-ours"));
        File.WriteAllText(
            Path.Combine(gateway.DataDirectory, "calibration.json"),
            """{"version":1,"offset_mmhg":1,"gain":1,"method":"zero","date_utc":null}""");
        await gateway.StartAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        var (file, csv) = (
            await http.GetByteArrayAsync($"api/recordings/{id}/sqlite"),
            await http.GetStringAsync($"api/recordings/{id}/csv"));
        await http.DeleteAsync($"api/recordings/{id}");

        using var form = new MultipartFormDataContent { { new ByteArrayContent(file), "file", "run.sqlite" } };
        (await http.PostAsync("api/restore", form)).EnsureSuccessStatusCode();
        Assert.Equal(
            csv,
            await http.GetStringAsync($"api/recordings/{Assert.Single(await http.ListRecordingsAsync())["id"]}/csv"));
        Assert.Equal(
            "damaged", (await RestoreBackupAsync(http, file[..^5000], HttpStatusCode.BadRequest)).GetString("code"));

        await instructor.WaitForStateAsync("sensors/pressure", "ok");
        await instructor.ExecuteCommandAsync("pace", new { bpm = 60, duty = 0.4 });
        var sample = File.ReadAllBytes(Sample);
        Assert.Equal(
            "calibration-differs", (await RestoreBackupAsync(http, sample, HttpStatusCode.Conflict)).GetString("code"));
        var restored = await RestoreBackupAsync(http, sample, HttpStatusCode.OK, "?calibration=replace");
        Assert.Equal("calibration-waits", restored["notes"]![0]!.GetString("code"));
        await instructor.ExecuteCommandAsync("pace", new { bpm = 61, duty = 0.4 });
        Assert.All(
            instructor.GetMessages("calibration"), received => Assert.Equal(1, received.Json.GetNumber("offset_mmhg")));
        await instructor.ExecuteCommandAsync("stop");
        await instructor.WaitForMessageAsync("calibration", calibration => calibration.GetNumber("offset_mmhg") == 5);
    }

    [Fact]
    public async Task A_disk_with_no_room_rejects_the_whole_backup()
    {
        await using var gateway = new TestGateway("--demo");
        gateway.Launcher =
        [
            Prerequisites.FindProgram("unshare"), "--map-root-user", "--mount", "sh", "-c",
            "mount -t tmpfs -o size=200k none \"$0\" && exec \"$@\"",
            Directory.CreateDirectory(gateway.DataDirectory).FullName,
        ];
        Prerequisites.RequireCondition(
            (await Shell.RunProgramAsync(gateway.Launcher[0], [.. gateway.Launcher[1..], "true"])).ExitCode == 0,
            "this system allows no private mounts");
        await gateway.StartAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);

        var problem = await RestoreBackupAsync(http, File.ReadAllBytes(Sample), HttpStatusCode.InsufficientStorage);

        Assert.Equal("no-room", problem.GetString("code"));
        Assert.Equal(
            ["gateway.address", "gateway.lock"],
            Directory.GetFileSystemEntries($"/proc/{gateway.ProcessId}/root{gateway.DataDirectory}").Select(
                Path.GetFileName)
                .Order());
    }

    private static async Task<JsonNode> RestoreBackupAsync(
        HttpClient http, byte[] file, HttpStatusCode expected, string query = "")
    {
        using var response = await http.PostAsync($"api/restore{query}", new ByteArrayContent(file));
        Assert.True(response.StatusCode == expected, await response.Content.ReadAsStringAsync());
        return (await response.Content.ReadFromJsonAsync<JsonNode>())!;
    }

    /// <summary>
    /// A download's hash. That of a zip is of what it holds, since its entries bear the time of asking.
    /// </summary>
    private static async Task<string> ReadEntries(HttpClient http, string path)
    {
        byte[] bytes = [];
        await Polling.WaitUntilAsync(async () =>
        {
            using var response = await http.GetAsync(path);
            bytes = await response.Content.ReadAsByteArrayAsync();
            return response.StatusCode != HttpStatusCode.TooManyRequests
                && response.EnsureSuccessStatusCode().IsSuccessStatusCode;
        });
        using var zip = bytes.AsSpan().StartsWith("PK"u8) ? new ZipArchive(new MemoryStream(bytes)) : null;
        return string.Join(
            ' ', (zip?.Entries.Select(entry => SHA256.HashData(entry.Open())) ?? [SHA256.HashData(bytes)])
                .Select(Convert.ToHexString));
    }
}

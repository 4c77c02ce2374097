using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Recordings;

namespace RigGateway.EndToEnd.Tests.Running;

/// <summary>Every stored file as a power cut can leave it, and as a newer version would write it.</summary>
public sealed class DamagedFileTests
{
    private const int SqliteUserVersionByte = 63;

    private static readonly Dictionary<string, Func<byte[], byte[]>> Damage = new()
    {
        ["empty"] = _ => [],
        ["zeros"] = whole => new byte[whole.Length],
        ["half"] = whole => whole[..(whole.Length / 2)],
    };

    [Theory]
    [InlineData("empty")]
    [InlineData("zeros")]
    [InlineData("half")]
    [InlineData("newer")]
    public async Task A_key_calibration_or_recording_is_named_and_kept_and_the_rig_runs(string state)
    {
        Prerequisites.RequireLinux();
        using var rig = new BenchRig();
        await using var gateway = new TestGateway(rig.Flags) { Environment = { ["RIG_GATEWAY_KEY"] = null } };
        var files = CreateStoredFiles(newer: state == "newer").ToDictionary(
            file => Path.Combine(gateway.DataDirectory, file.Name),
            file => Damage.GetValueOrDefault(state)?.Invoke(file.Bytes) ?? file.Bytes);
        Directory.CreateDirectory(Path.Combine(gateway.DataDirectory, "recordings"));
        foreach (var (path, bytes) in files)
        {
            File.WriteAllBytes(path, bytes);
        }

        using var viewer = await (await gateway.StartAsync()).ConnectViewerAsync();
        using var http = gateway.CreateHttpClient();

        await viewer.WaitForMessageAsync(
            "health", health => health.HasWarning("key") && health.HasWarning("calibration"));
        await viewer.WaitForMessageAsync("samples/pressure");
        var recording = Assert.Single(await http.ListRecordingsAsync());
        Assert.Equal("unreadable", recording.GetString("state"));
        Assert.Matches(state == "newer" ? "newer" : "damaged|lost its contents", recording.GetString("problem"));
        Assert.All(files, file => Assert.Equal(file.Value, File.ReadAllBytes(file.Key)));

        await Shell.RunGatewayProcessAsync("key", "--data", gateway.DataDirectory, "--replace");
        await viewer.WaitForMessageAsync("health", health => !health.HasWarning("key"));
    }

    [Theory]
    [InlineData("", "is empty, as after a power cut")]
    [InlineData("version = 1\nmax_pre\0\0\0\0", "is damaged, as by a power cut")]
    [InlineData("version = 1\nmax_pre", "line 2")]
    [InlineData("version = 2\nsomething_new = 1", "from a newer RigGateway")]
    public async Task Settings_are_rejected_with_the_cause_and_the_line_is_never_set_high(string text, string cause)
    {
        using var directory = new TemporaryDirectory();

        var run = await Shell.RunGatewayAsync(
            "run", "--demo", "--config", directory.WriteFile("rig.conf", text), "--valve",
            $"file:{directory.WriteFile("line", "")}",
            "--data", directory["data"], "--http-port", "0", "--mqtt-port", "0");

        Assert.Contains(cause, run.Error);
        Assert.Equal(
            (2, text, ""),
            (run.ExitCode, File.ReadAllText(directory["rig.conf"]), File.ReadAllText(directory["line"])));
    }

    private static (string Name, byte[] Bytes)[] CreateStoredFiles(bool newer)
    {
        var recording = File.ReadAllBytes(RecordingExtensions.Version1Path);
        recording[SqliteUserVersionByte] += (byte)(newer ? 99 : 0);
        var calibration =
            $$"""{"version":{{(newer ? 2 : 1)}},"offset_mmhg":-3,"gain":1,"method":"zero","date_utc":null}""";
        return
        [
            ("key", newer ? [.. "v2:abcd-efgh-jkmn-pqrs\n"u8] : [.. "abcd-efgh-jkmn-pqrs\n"u8]),
            ("calibration.json", System.Text.Encoding.UTF8.GetBytes(calibration)),
            ("recordings/0001-old.sqlite", recording),
        ];
    }
}

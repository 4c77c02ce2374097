using RigGateway.EndToEnd.Tests.Harness;
using RigGateway.EndToEnd.Tests.Recordings;

namespace RigGateway.EndToEnd.Tests.Backups;

public sealed class BackupCommandTests
{
    [Fact]
    public async Task A_directory_at_rest_is_restored_and_backed_up_and_a_running_gateway_takes_that_backup()
    {
        using var directory = new TemporaryDirectory();
        await using var gateway = new TestGateway("--demo") { Environment = { ["RIG_GATEWAY_KEY"] = null } };
        await gateway.StartAsync();
        using var http = gateway.CreateHttpClient();
        File.WriteAllText(Path.Combine(gateway.DataDirectory, "calibration.json"), "ours");

        var offline = await Shell.RunGatewayAsync("restore", BackupTests.Sample, "--data", directory["data"]);
        await Shell.RunGatewayAsync("backup", "--data", directory["data"], "--out", directory.Root);
        string[] restore =
            ["restore", Directory.GetFiles(directory.Root, "rig1-backup-*.zip")
                .Single(), "--data", gateway.DataDirectory];
        var prompted = await Shell.RunGatewayProcessAsync(restore);
        var running = await Shell.RunGatewayProcessAsync([.. restore, "--calibration", "keep", "--json"]);

        Assert.StartsWith("Recordings:   2 restored, 0 here already", offline.Output);
        Assert.Equal((2, true), (prompted.ExitCode, prompted.Error.Contains("--calibration keep")));
        Assert.Equal(
            (2, 2), (running.Json["recordings"]!.GetNumber("added"), (await http.ListRecordingsAsync()).Length));
    }
}

using System.Net;
using System.Net.Http.Json;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Recordings;

public sealed class TakingHomeTests
{
    [Fact]
    public async Task A_run_is_recorded_downloaded_exported_replayed_renamed_and_deleted()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient();
        using var withKey = gateway.CreateHttpClient(TestGateway.Key);

        var id = await instructor.StartRecordingAsync(new { name = "../=1+1", samples = 200 });
        var (route, ended) = ($"api/recordings/{id}", await instructor.WaitForRecordingEndAsync());

        // The file holds exactly the samples that were streamed.
        using var download = await http.GetAsync($"{route}/csv");
        var csv = await download.Content.ReadAsStringAsync();
        var streamed = string.Join(
            ' ', instructor.GetMessages("samples/pressure").SelectMany(message => message.Json.GetNumbers("v")));
        Assert.Equal(200, RecordingExtensions.ParsePressures(csv).Length);
        Assert.Contains(
            string.Join(' ', RecordingExtensions.ParsePressures(csv).Select(sample => sample.MmHg)), streamed);
        Assert.Equal(
            ($"1-1-{id}.csv", null),
            (download.Content.Headers.ContentDisposition!.FileNameStar, ended.GetString("problem")));
        Assert.StartsWith("record {", (await http.GetJsonAsync($"{route}/events?kind=command"))[0]!.GetString("text"));
        Assert.Equal(
            RecordingExtensions.ParsePressures(csv).Max(sample => sample.MmHg),
            (await http.GetJsonAsync($"{route}/envelope?slices=1"))["pressure"]!.GetNumbers("max").Max());
        Assert.StartsWith(
            "time_s,pressure_mmHg,flow_mL_s,valve,model_mmHg", await http.GetStringAsync("api/recent/csv?seconds=1"));

        Assert.Equal(
            csv, (await Shell.RunGatewayProcessAsync("export", "../=1+1", "--data", gateway.DataDirectory)).Output);
        var pair = await Shell.RunGatewayAsync(
            "export", "--data", gateway.DataDirectory, "--format", "legacy", "--out", gateway.Scratch["old"]);
        Assert.Contains("--rate", pair.Error);
        Assert.Equal("Real Time Pressure", File.ReadLines(gateway.Scratch["old/PressureData.txt"]).First());

        await File.WriteAllBytesAsync(gateway.Scratch["run.xlsx"], await http.GetByteArrayAsync($"{route}/xlsx"));
        await using (var replay = await new TestGateway("--replay", gateway.Scratch["run.xlsx"]).StartAsync())
        {
            using var viewer = await replay.ConnectViewerAsync();
            var info = await viewer.WaitForMessageAsync("info");
            Assert.Equal((true, "outflow"), ((bool)info["simulated"]!, info.GetString("flow_position")));
        }

        Assert.Equal(
            HttpStatusCode.Unauthorized, (await http.PatchAsJsonAsync(route, new { name = "mine" })).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.DeleteAsync(route)).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await withKey.PatchAsJsonAsync(route, new { name = " " })).StatusCode);
        await withKey.PatchAsJsonAsync(route, new { name = "Presión <b>" });
        Assert.Equal("Presión <b>", Assert.Single(await http.ListRecordingsAsync()).GetString("name"));
        Assert.Equal(HttpStatusCode.NoContent, (await withKey.DeleteAsync(route)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync($"{route}/csv")).StatusCode);
        Assert.Empty(Directory.GetFiles(Path.Combine(gateway.DataDirectory, "recordings")));
    }

    [Fact]
    public async Task Unreadable_recordings_hide_no_other_and_a_running_one_ends_whole_with_the_gateway()
    {
        await using var gateway = new TestGateway("--demo");
        var directory = Directory.CreateDirectory(Path.Combine(gateway.DataDirectory, "recordings")).FullName;
        var sound = await File.ReadAllBytesAsync(RecordingExtensions.Version1Path);
        const int LastByteOfVersion = 63;
        await File.WriteAllBytesAsync(Path.Combine(directory, "0001-old.sqlite"), sound);
        await File.WriteAllBytesAsync(Path.Combine(directory, "0002-cut.sqlite"), sound[..6000]);
        await File.WriteAllBytesAsync(
            Path.Combine(directory, "0003-newer.sqlite"),
            [.. sound[..LastByteOfVersion], 99, .. sound[(LastByteOfVersion + 1)..]]);
        await gateway.StartAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);

        var id = await instructor.StartRecordingAsync();

        Assert.Equal(
            ["recording", "unreadable", "unreadable", "complete"],
            (await http.ListRecordingsAsync()).Select(each => each.GetString("state")));
        Assert.Contains(
            "damaged", await (await http.GetAsync("api/recordings/0002-cut/xlsx")).Content.ReadAsStringAsync());
        Assert.Equal(HttpStatusCode.Conflict, (await http.DeleteAsync($"api/recordings/{id}")).StatusCode);
        var newer = await Shell.RunGatewayAsync("export", "3", "--data", gateway.DataDirectory);
        Assert.Equal((2, ""), (newer.ExitCode, newer.Output));
        Assert.Contains("newer rig-gateway", newer.Error);

        Assert.True(await gateway.StopAsync() == 0, gateway.Output);
        var newest = (await Shell.RunGatewayAsync("export", "--json", "--data", gateway.DataDirectory)).Json[0]!;
        Assert.Equal(("Recording 4", "complete"), (newest.GetString("name"), newest.GetString("state")));
    }

    [Fact]
    public async Task Export_fails_on_a_data_directory_that_may_not_be_read()
    {
        Prerequisites.RequireLinux();
        using var data = new TemporaryDirectory();
        Directory.CreateDirectory(data["recordings"]);
        await Shell.RunProgramAsync("chmod", "0", data.Root);

        // Without its capabilities, root obeys file modes too.
        string[] launcher = Environment.IsPrivilegedProcess ? ["setpriv", "--bounding-set=-all"] : ["env"];
        var run =
            await Shell.RunProgramAsync(
                launcher[0], [.. launcher[1..], Shell.RigGatewayPath, "export", "--data", data.Root]);

        await Shell.RunProgramAsync("chmod", "700", data.Root);
        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains(data["recordings"], run.Error);
    }
}

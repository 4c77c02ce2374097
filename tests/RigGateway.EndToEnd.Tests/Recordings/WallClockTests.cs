using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Recordings;

/// <summary>libfaketime moves the wall clock of this test's gateway alone.</summary>
public sealed class WallClockTests
{
    [Fact]
    public async Task A_wall_clock_that_jumps_either_way_bends_no_time_and_overwrites_nothing()
    {
        Prerequisites.RequireLinux();
        var library = Directory.GetDirectories("/usr/lib").Select(
            directory => $"{directory}/faketime/libfaketimeMT.so.1")
            .FirstOrDefault(File.Exists);
        Prerequisites.RequireCondition(library is not null, "libfaketime is not installed");
        await using var gateway = new TestGateway("--demo");

        void SetClock(string moment) => File.Move(
            gateway.Scratch.WriteFile("next", moment), gateway.Scratch["clock"], overwrite: true);

        gateway.Environment["LD_PRELOAD"] = library;
        gateway.Environment["FAKETIME_TIMESTAMP_FILE"] = gateway.Scratch["clock"];
        gateway.Environment["FAKETIME_NO_CACHE"] = gateway.Environment["FAKETIME_DONT_FAKE_MONOTONIC"] = "1";
        gateway.Environment["FAKETIME_FORCE_MONOTONIC_FIX"] = "0";
        gateway.Environment["TZ"] = "UTC";
        SetClock("2030-01-01 12:00:00");
        await gateway.StartAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient();

        var id = await instructor.StartRecordingAsync(new { name = "first", seconds = 3 });
        foreach (var (seconds, moment) in new[] { (1, "2035-06-01 00:00:00"), (2, "2001-01-01 00:00:00") })
        {
            await instructor.WaitForMessageAsync("recording", status => status.GetNumber("seconds") >= seconds);
            SetClock(moment);
        }

        await instructor.WaitForRecordingEndAsync();
        foreach (var (name, moment) in new[] { ("second", "2030-01-01 12:00:00"), ("third", "1999-01-01 00:00:00") })
        {
            SetClock(moment);
            await instructor.StartRecordingAsync(new { name, seconds = 0.1 });
            await instructor.WaitForRecordingEndAsync();
        }

        var times = RecordingExtensions.ParsePressures(await http.GetStringAsync($"api/recordings/{id}/csv"))
            .Select(sample => sample.Time).ToList();
        Assert.Equal(times.Order().Distinct(), times);
        Assert.InRange(times[^1], 2.5, 3);
        Assert.Equal("running", instructor.GetMessages("pacing")[^1].Json.GetString("state"));
        Assert.Equal(
            ["third 1999-01-01T00:00:00Z 0.1", "second 2030-01-01T12:00:00Z 0.1", "first 2030-01-01T12:00:00Z 3"],
            (await http.ListRecordingsAsync()).Select(
                each => $"{each["name"]} {each["started_utc"]} {each["seconds"]}"));
    }
}

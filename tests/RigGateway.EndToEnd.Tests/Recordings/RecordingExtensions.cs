using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Recordings;

/// <summary>The steps of a script that records.</summary>
internal static class RecordingExtensions
{
    /// <summary>A recording of three seconds in the first format.</summary>
    public static string Version1Path =>
        Repository.GetPath("tests/RigGateway.Rig.Tests/Recordings/Samples/version-1.sqlite");

    /// <summary>
    /// Places a copy of <see cref="Version1Path"/> among a gateway's recordings, and returns its path.
    /// </summary>
    public static string CopySampleRecording(this TestGateway gateway, string id)
    {
        var directory = Directory.CreateDirectory(Path.Combine(gateway.DataDirectory, "recordings"));
        return new FileInfo(Version1Path).CopyTo(Path.Combine(directory.FullName, $"{id}.sqlite")).FullName;
    }

    /// <summary>Waits until the newest recording has this many seconds on the disk.</summary>
    public static Task WaitUntilWrittenAsync(this HttpClient http, double seconds) => Polling.WaitUntilAsync(async () =>
        await http.ListRecordingsAsync() is [var newest, ..]
        && newest.GetString("state") == "recording" && newest.GetNumber("seconds") >= seconds);

    /// <summary>Starts a recording once pressure is flowing, and returns its id.</summary>
    public static async Task<string> StartRecordingAsync(this Subscriber instructor, object? fields = null)
    {
        await instructor.WaitForMessageAsync("samples/pressure");
        var before = (await instructor.WaitForLatestRecordingAsync()).GetString("recording");
        await instructor.ExecuteCommandAsync("record", fields);
        return (await instructor.WaitForMessageAsync(
            "recording", status => status.GetString("recording") is { } id && id != before)).GetString("recording")!;
    }

    /// <summary>Waits for the end of the recording that runs, and returns its last status.</summary>
    public static async Task<JsonNode> WaitForRecordingEndAsync(this Subscriber subscriber) =>
        await subscriber.WaitForLatestRecordingAsync() is var latest && !(bool)latest["active"]!
            ? latest
            : await subscriber.WaitForMessageAsync(
                "recording",
                status => !(bool)status["active"]! && status.GetString("recording") == latest.GetString("recording"));

    public static async Task<JsonNode> GetJsonAsync(this HttpClient http, string path) =>
        JsonNode.Parse(await http.GetStringAsync(path))!;

    public static async Task<JsonNode[]> ListRecordingsAsync(this HttpClient http) =>
        [.. (await http.GetJsonAsync("api/recordings")).AsArray().OfType<JsonNode>()];

    /// <summary>The time and value of each pressure sample in a CSV export.</summary>
    public static (double Time, double MmHg)[] ParsePressures(string csv) =>
        [.. csv.Split('\n').Skip(1).Select(line => line.Split(',')).Where(cells => cells is [_, not "", ..])
            .Select(cells => (double.Parse(cells[0]), double.Parse(cells[1])))];

    private static async Task<JsonNode> WaitForLatestRecordingAsync(this Subscriber subscriber) =>
        subscriber.GetMessages("recording").LastOrDefault()?.Json ?? await subscriber.WaitForMessageAsync("recording");
}

using System.Collections.Concurrent;
using RigGateway.Files.Recordings;

namespace RigGateway.Host.Recordings;

/// <summary>
/// Lists the recordings as JSON. All requests that arrive during one scan of the directory share the next scan, so a
/// burst costs two scans, and no response is older than its request.
/// </summary>
internal sealed class RecordingListReader(RecordingStore store)
{
    private readonly Lock _lock = new();
    private Task _latest = Task.CompletedTask;
    private Task<DirectoryScan>? _next;

    public async Task<byte[]> ReadJsonAsync(MessageFormatter formatter)
    {
        Task<DirectoryScan> next;
        lock (_lock)
        {
            _latest = next = _next ??= ScanAfterAsync(_latest);
        }

        var (recordings, jsonByFormatter) = await next;
        return jsonByFormatter.GetOrAdd(
            formatter, _ => new(() => RecordingJsonContext.Codec.SerializeToUtf8Bytes(recordings, formatter))).Value;
    }

    private async Task<DirectoryScan> ScanAfterAsync(Task previous)
    {
        await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        lock (_lock)
        {
            _next = null;
        }

        return new DirectoryScan(store.ListRecordings(), []);
    }

    private sealed record DirectoryScan(
        List<RecordingSummary> Recordings, ConcurrentDictionary<MessageFormatter, Lazy<byte[]>> JsonByFormatter);
}

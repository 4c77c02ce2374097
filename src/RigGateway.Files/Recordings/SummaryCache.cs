using System.Collections.Concurrent;

namespace RigGateway.Files.Recordings;

/// <summary>
/// Caches each recording's summary by its file's size and modification time, so that a listing opens only changed
/// files. It is in memory only, so files may be copied in or deleted manually.
/// </summary>
internal sealed class SummaryCache
{
    private readonly ConcurrentDictionary<string, ((long, DateTime) Stamp, RecordingSummary Summary)> _entries = [];

    public RecordingSummary GetOrAdd(string id, FileInfo file, Func<string, RecordingSummary> readSummary)
    {
        var stamp = (file.Exists ? file.Length : 0, file.LastWriteTimeUtc);
        if (_entries.TryGetValue(id, out var cached) && cached.Stamp == stamp)
        {
            return cached.Summary;
        }

        var summary = readSummary(id);
        if (summary.State is RecordingState.Complete or RecordingState.Interrupted)
        {
            _entries[id] = (stamp, summary);
        }

        return summary;
    }

    /// <summary>For an edit, which may come within one tick of the file system's clock.</summary>
    public void Remove(string id) => _entries.TryRemove(id, out _);
}

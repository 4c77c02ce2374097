using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;

namespace RigGateway.Files.Recordings;

/// <summary>A recording's file while it is written. Data is durable once <see cref="AppendBatch"/> returns.</summary>
internal sealed class RecordingFileWriter : IDisposable
{
    private const int BusyTimeoutSeconds = 60;

    private readonly Database _database;
    private readonly Dictionary<string, (GapDetector Spacing, SampleBlock? Open)> _channels = [];
    private readonly Dictionary<SampleBlock, string> _unsaved = [];
    private long _blockCount;

    public RecordingFileWriter(string path, RecordingSummary summary)
    {
        CreateFile(path, summary);
        _database = new Database(path, SqliteOpenMode.ReadWrite, BusyTimeoutSeconds);
    }

    /// <summary>Stores all that an action adds, in one transaction.</summary>
    public void AppendBatch(Action add)
    {
        _database.ExecuteSql("PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = 200; BEGIN IMMEDIATE");
        add();
        foreach (var (block, channel) in _unsaved)
        {
            var (first, last, low, high, afterGap) = block.Outline;
            _database.ExecuteSql(
                "REPLACE INTO blocks (rowid, channel, first_t, last_t, low, high, after_gap, samples) VALUES ($1, $2, "
                + "$3, $4, $5, $6, $7, $8)",
                block.Id, channel, first, last, low, high, afterGap, block.ToBytes());
        }

        _unsaved.Clear();
        _database.ExecuteSql("COMMIT");
    }

    public void SetDuration(double seconds) => _database.ExecuteSql("UPDATE recording SET seconds = $1", seconds);

    /// <summary>
    /// Stores the rig's channels, if it has more than the default two. Call it again when they change.
    /// </summary>
    public void DeclareChannels(IReadOnlyList<Channel> channels)
    {
        if (channels.Any(channel => Channel.IsExtra(channel.Name)))
        {
            foreach (var (name, quantity, unit, board, distanceM) in channels)
            {
                _database.ExecuteSql(
                    "INSERT OR IGNORE INTO channels VALUES ($1, $2, $3, $4, $5)", name, quantity.ToKebabCase(), unit,
                    board,
                    distanceM);
            }
        }
    }

    /// <summary>Adds a row to a table, in the order of its columns.</summary>
    public void AddRow(string table, params object?[] cells) => _database.ExecuteSql(
        $"INSERT INTO {table} VALUES ({string.Join(", ", cells.Select((_, index) => $"${index + 1}"))})", cells);

    /// <summary>Stores the text in English. A catalogue message's reference is added to the event's data.</summary>
    public void Add(RigEvent rigEvent)
    {
        var data = rigEvent.Data;
        if (rigEvent.Text is not VerbatimMessage)
        {
            var json = JsonNode.Parse(data ?? "{}")!;
            json["text_ref"] = JsonNode.Parse(MessageReference.ToJson(rigEvent.Text));
            data = json.ToJsonString();
        }

        AddRow("events", rigEvent.T, rigEvent.Kind, rigEvent.Text.ToString(), data);
    }

    public void Add(string channel, Sample sample)
    {
        var (spacing, block) = _channels.GetValueOrDefault(channel, (new GapDetector(), null));
        var previous = spacing.Last;

        // Times within a block have a resolution of 0.25 µs, and must increase.
        if (!float.IsFinite((float)sample.Value) || sample.Time < previous + 5e-7)
        {
            return;
        }

        var gap = spacing.DetectGap(sample.Time);
        if (gap && !Channel.IsDerived(channel))
        {
            Add(new RigEvent(Math.Max(0, previous), RigEvent.Gap, EventMessages.Gap(channel, sample.Time - previous)));
        }

        if (gap || block?.CanAppend(sample.Time) != true)
        {
            _channels[channel] = (spacing, block = new SampleBlock(++_blockCount, sample.Time, gap));
        }

        block.Add(sample);
        _unsaved[block] = channel;
    }

    /// <param name="problem">Why it was interrupted.</param>
    public void FinishRecording(Message? problem)
    {
        var state = problem is null ? RecordingState.Complete : RecordingState.Interrupted;
        _database.ExecuteSql("UPDATE recording SET state = $1, problem = $2", state.ToKebabCase(), problem?.ToString());
        _database.MergeLog();
    }

    public void Dispose() => _database.Dispose();

    /// <summary>The file is renamed only once it is a valid recording, and never over an existing file.</summary>
    private static void CreateFile(string path, RecordingSummary summary)
    {
        var temporary = $"{path}.tmp";
        try
        {
            File.Delete(temporary);
            using (var database = new Database(temporary, SqliteOpenMode.ReadWriteCreate))
            {
                database.ExecuteSql($"""
                    PRAGMA journal_mode = MEMORY; BEGIN; {RecordingSchema.Tables}
                    PRAGMA application_id = {RecordingSchema.ApplicationId};
                    PRAGMA user_version = {RecordingSchema.Version};
                    INSERT INTO recording VALUES ($1, $2, 0, $3, NULL, $4, $5, $6); COMMIT; PRAGMA journal_mode = WAL
                    """,
                    summary.Name, $"{summary.StartedUtc:O}", summary.State.ToKebabCase(), summary.Simulated,
                    summary.FlowPosition?.ToKebabCase(), summary.HasValve);
            }

            File.Move(temporary, path, overwrite: false);
        }
        catch when (File.Exists(temporary))
        {
            File.Delete(temporary);
            throw;
        }
    }
}

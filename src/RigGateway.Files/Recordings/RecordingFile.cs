using System.Globalization;
using Microsoft.Data.Sqlite;
using RigGateway.Models.Signals;

namespace RigGateway.Files.Recordings;

/// <summary>
/// A recording, open for reading, perhaps while it is written. Rows are read in pages, so a slow reader holds neither
/// memory nor a lock. Every member throws <see cref="ValidationException"/> on corrupt data.
/// </summary>
internal sealed class RecordingFile : IDisposable
{
    /// <summary>The kind of the event that holds <see cref="RestingFloorMmHg"/>.</summary>
    public const string RestEventKind = "rest";

    private const int PageRows = 64;
    private const string OutlineColumns = "first_t, last_t, low, high, after_gap";

    private readonly Message _name;
    private readonly Database _database;

    public RecordingFile(string path, Message? name = null)
    {
        _name = name ?? Path.GetFileName(path);
        _database = TranslateErrors(() => new Database(path, SqliteOpenMode.ReadOnly));
        try
        {
            Summary = TranslateErrors(() => ReadSummary(path));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public RecordingSummary Summary { get; }

    /// <summary>The rig's channels, if it had more than the default two; otherwise empty.</summary>
    public IReadOnlyList<Channel> Channels => field ??= TranslateErrors(() =>
        _database.QueryInt64("PRAGMA user_version") <= 1 ? []
        : _database.QueryInt64(RecordingSchema.CountChannelTables) != 2 ? throw new InvalidDataException()
        : _database.QueryRows(
            $"SELECT name, quantity, unit, board, distance_m FROM channels ORDER BY rowid LIMIT {Channel.MaxCount}",
            ReadChannel));

    public IReadOnlyList<Channel> ExtraChannels => [.. Channels.Where(channel => Channel.IsExtra(channel.Name))];

    /// <summary>
    /// The floor that a rest before the recording showed. Null if there was none, or if the pressure was calibrated
    /// during the recording.
    /// </summary>
    public double? RestingFloorMmHg => TranslateErrors(() => _database.QueryRows(
        """
        SELECT CASE WHEN json_valid(data) THEN CAST(json_extract(data, '$.floor_mmhg') AS REAL) END FROM events
        WHERE kind = $1 AND NOT EXISTS (SELECT 1 FROM events WHERE kind = 'calibration' AND t > 0) LIMIT 1
        """,
        row => row.IsDBNull(0) ? (double?)null : row.GetDouble(0), RestEventKind).FirstOrDefault());

    /// <summary>The length when the file was opened.</summary>
    public double Seconds => Summary.Seconds ?? 0;

    /// <summary>The first may lie before the start, and returns the valve's phase there.</summary>
    public IEnumerable<RecordedEdge> Edges => ReadRows(
        "edges", "t, systole", row => new RecordedEdge(row.GetDouble(0), row.GetBoolean(1)));

    public IEnumerable<RigEvent> Events => ReadRows(
        "events", "t, kind, text, data, CASE WHEN json_valid(data) THEN data -> '$.text_ref' END", ReadEvent);

    /// <summary>Whole blocks in time order, so some samples may lie a little outside the recording.</summary>
    public IEnumerable<Sample> ReadSamples(string channel) =>
        ReadBlocks(channel, 0, double.MaxValue).SelectMany(block => block.Samples);

    public IEnumerable<(BlockOutline Outline, Sample[] Samples)> ReadBlocks(string channel, double from, double to) =>
        ReadBlocks(
            channel, from, to, $"{OutlineColumns}, samples",
            (outline, row) => (outline, SampleBlock.ReadSamples(outline, (byte[])row[5])));

    /// <summary>Reads only an index, which is a fiftieth of the samples' size.</summary>
    public IEnumerable<BlockOutline> ReadOutlines(string channel, double from, double to) =>
        ReadBlocks(channel, from, to, OutlineColumns, (outline, _) => outline);

    /// <summary>The samples of a channel, counting those just outside the recording too.</summary>
    public long GetMaxSampleCount(string channel) =>
        TranslateErrors(() => _database.QueryInt64(
            "SELECT total(length(samples)) / 8 FROM blocks WHERE channel = $1", channel));

    /// <summary>Some columns of a table, as numbers, text and nulls.</summary>
    public IEnumerable<object?[]> ReadCells(string table, IReadOnlyList<string> columns) => ReadRows<object?[]>(
        table, string.Join(", ", columns),
        row => [.. columns.Select((_, index) => row.IsDBNull(index) ? null : row[index])]);

    /// <summary>Detects most corruption up front, so that a download does not fail midway.</summary>
    public void CheckIntegrity() => TranslateErrors(() =>
        _database.QueryRows("PRAGMA quick_check(1)", row => row.GetString(0)) is ["ok"]
            ? true
            : throw new InvalidDataException());

    public void Dispose() => _database.Dispose();

    private RecordingSummary ReadSummary(string path)
    {
        if (_database.QueryInt64("PRAGMA application_id") != RecordingSchema.ApplicationId)
        {
            throw new ValidationException("not-a-recording", RecordingMessages.NotARecording(_name));
        }

        if (_database.QueryInt64("PRAGMA user_version") is > RecordingSchema.Version and var version)
        {
            throw new ValidationException(
                "newer-format", RecordingMessages.NewerFormat(_name, version, RecordingSchema.Version));
        }

        // Checked first: a writer that releases its lock after this has stored its final state before it is read.
        var isLocked = RecordingStore.IsWriteLocked(path);
        var rows = _database.QueryInt64(RecordingSchema.CountTables) != RecordingSchema.TableCount
            ? []
            : _database.QueryRows(
                "SELECT name, state, started_utc, seconds, problem, simulated, flow_position, "
                + "has_valve FROM recording LIMIT 2",
                row => new RecordingSummary(
                    Path.GetFileNameWithoutExtension(path), row.GetString(0),
                    ParseEnum<RecordingState>(row.GetString(1)))
                {
                    StartedUtc = DateTime.Parse(
                        row.GetString(2), null, DateTimeStyles.AdjustToUniversal | DateTimeStyles.AssumeUniversal),
                    Seconds = Math.Round(ValidateTime(row.GetDouble(3)), 6),
                    Problem = row.IsDBNull(4) ? null : ReadProblem(row.GetString(4)),
                    Simulated = row.GetBoolean(5),
                    FlowPosition = ParseEnum<FlowPosition>(row.GetString(6)),
                    HasValve = row.GetBoolean(7),
                    Bytes = RecordingStore.GetSize(path),
                });
        var summary = rows.Single() with { Notes = ReadNotes(), Replayed = ReadIsReplayed() };
        return summary.State != RecordingState.Recording || isLocked
            ? summary
            : summary with
            {
                State = RecordingState.Interrupted,
                Problem = FullDisk.HasMarker(path)
                    ? RecordingMessages.DiskWasFull
                    : RecordingMessages.GatewayKilled,
            };
    }

    /// <summary>Each recording begins with the gateway's retained messages, and <c>info</c> names the source.</summary>
    private bool ReadIsReplayed() => _database.QueryInt64("""
        SELECT count(*) FROM (SELECT data FROM events WHERE kind = 'info' ORDER BY rowid LIMIT 1)
        WHERE CASE WHEN json_valid(data) THEN json_extract(data, '$.source') END = 'replay'
        """) > 0;

    private string? ReadNotes() => _database.QueryInt64(RecordingSchema.CountNotesTable) == 0
        ? null
        : _database.QueryRows(
            $"SELECT substr(text, 1, {Labels.MaxNotesLength}) FROM notes LIMIT 1", row => row.GetString(0))
            .FirstOrDefault();

    private IEnumerable<T> ReadBlocks<T>(
        string channel, double from, double to, string columns, Func<BlockOutline, SqliteDataReader, T> read)
    {
        var (after, previous) = (from - 2 * SampleBlock.MaxSeconds, double.NegativeInfinity);
        T ReadRow(SqliteDataReader row)
        {
            var outline = new BlockOutline(
                ValidateTime(row.GetDouble(0)), ValidateTime(row.GetDouble(1)), row.GetDouble(2), row.GetDouble(3),
                row.GetBoolean(4));
            (after, previous) = outline.First > previous && outline.Last >= outline.First
                ? (outline.First, outline.Last)
                : throw new InvalidDataException();
            return read(outline, row);
        }

        var sql =
            $"SELECT {columns} FROM blocks WHERE channel = $1 AND first_t > $2 AND first_t <= $3 ORDER BY first_t "
            + $"LIMIT {PageRows}";
        var until = Math.Min(to, Seconds) + SampleBlock.MaxSeconds;
        while (TranslateErrors(() => _database.QueryRows(sql, ReadRow, channel, after, until)) is [_, ..] page)
        {
            foreach (var block in page)
            {
                yield return block;
            }
        }
    }

    private IEnumerable<T> ReadRows<T>(string table, string columns, Func<SqliteDataReader, T> read)
    {
        var after = 0L;
        T ReadRow(SqliteDataReader row)
        {
            after = row.GetInt64(row.FieldCount - 1) is var id && id > after ? id : throw new InvalidDataException();
            return read(row);
        }

        var sql = $"SELECT {columns}, rowid FROM {table} WHERE rowid > $1 ORDER BY rowid LIMIT {PageRows}";
        while (TranslateErrors(() => _database.QueryRows(sql, ReadRow, after)) is [_, ..] page)
        {
            foreach (var row in page)
            {
                yield return row;
            }
        }
    }

    private static RigEvent ReadEvent(SqliteDataReader row)
    {
        var text = MessageReference.Parse(row.IsDBNull(4) ? null : row.GetString(4)) ?? row.GetString(2);
        return new(row.GetDouble(0), row.GetString(1), text, row.IsDBNull(3) ? null : row.GetString(3))
        { Id = row.GetInt64(5) };
    }

    /// <summary>The format stores a problem only as English text, so the known ones are matched by that.</summary>
    private static Message ReadProblem(string text) => Array.Find<Message>(
        [
            BackupMessages.WasRunning, RecordingMessages.DiskWasFull, RecordingMessages.ProbeMoved,
            RecordingMessages.DiskTooSlow(10),
            RecordingMessages.LengthLimit(RecordingSchema.MaxSeconds / 3600),
        ],
        problem => problem.ToString() == text) ?? text;

    private static Channel ReadChannel(SqliteDataReader row) =>
        Channel.IsValidName(row.GetString(0)) && row.GetString(2).Length <= Channel.MaxUnitLength
            ? new Channel(
                row.GetString(0), ParseEnum<ChannelQuantity>(row.GetString(1)), row.GetString(2), row.GetString(3),
                row.IsDBNull(4) ? null : row.GetDouble(4))
            : throw new InvalidDataException();

    private static double ValidateTime(double seconds) =>
        Math.Abs(seconds) <= 2 * RecordingSchema.MaxSeconds ? seconds : throw new InvalidDataException();

    private static T ParseEnum<T>(string name)
        where T : struct, Enum => Enum.GetValues<T>().Single(value => value.ToKebabCase() == name);

    private T TranslateErrors<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SqliteException error) when (error.SqliteErrorCode is Database.Busy or Database.CannotOpen
            or Database.ReadOnly)
        {
            throw new ValidationException("cannot-open", RecordingMessages.CannotOpen(_name));
        }
        catch (Exception error) when (error is SqliteException or InvalidDataException or FormatException
            or InvalidOperationException or InvalidCastException)
        {
            throw new ValidationException("damaged", RecordingMessages.Damaged(_name));
        }
    }
}

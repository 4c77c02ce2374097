using Microsoft.Data.Sqlite;

namespace RigGateway.Files.Recordings;

/// <summary>
/// An open SQLite file. A statement's values are written <c>$1</c>, <c>$2</c>, and are never part of its text.
/// </summary>
internal sealed class Database : IDisposable
{
    // SQLite's result codes.
    public const int Busy = 5, ReadOnly = 8, Full = 13, CannotOpen = 14;

    private readonly SqliteConnection _connection;

    static Database() => SQLitePCL.Batteries_V2.Init();

    /// <param name="timeoutSeconds">How long a statement waits for another program's lock.</param>
    public Database(string path, SqliteOpenMode mode, int timeoutSeconds = 2)
    {
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(path),
            Mode = mode,
            Pooling = false,
            DefaultTimeout = timeoutSeconds,
        }.ToString());
        _connection.Open();
    }

    /// <summary>Whether it has a write-ahead log, without which a copy of its file is incomplete.</summary>
    public bool HasWriteAheadLog => QueryRows("PRAGMA journal_mode", row => row.GetString(0)) is ["wal"];

    /// <summary>Copies a consistent snapshot, page by page.</summary>
    public void CopyTo(Database other) => _connection.BackupDatabase(other._connection);

    /// <summary>Runs statements. A number that is not finite is stored as NULL.</summary>
    public void ExecuteSql(string sql, params ReadOnlySpan<object?> values)
    {
        using var command = CreateCommand(sql, values);
        using var rows = command.ExecuteReader();
        while (rows.NextResult())
        {
            // ExecuteNonQuery discards the error of every statement after one that returns rows, as a PRAGMA can.
        }
    }

    public List<T> QueryRows<T>(string sql, Func<SqliteDataReader, T> read, params ReadOnlySpan<object?> values)
    {
        using var command = CreateCommand(sql, values);
        using var rows = command.ExecuteReader();
        var results = new List<T>();
        while (rows.Read())
        {
            results.Add(read(rows));
        }

        return results;
    }

    public long QueryInt64(string sql, params ReadOnlySpan<object?> values) =>
        QueryRows(sql, row => row.GetInt64(0), values)[0];

    /// <summary>
    /// Checkpoints the write-ahead log into the file, which can then be copied alone and read from any disk.
    /// </summary>
    public void MergeLog()
    {
        try
        {
            _connection.DefaultTimeout = 1;
            ExecuteSql("PRAGMA wal_checkpoint; PRAGMA journal_mode = DELETE");
        }
        catch (SqliteException)
        {
            // A reader is active, or the disk is full. The log is durable, and the next start retries the checkpoint.
        }
    }

    public void Dispose() => _connection.Dispose();

    private SqliteCommand CreateCommand(string sql, ReadOnlySpan<object?> values)
    {
        var command = _connection.CreateCommand();
        command.CommandText = sql;
        for (var index = 0; index < values.Length; index++)
        {
            var missing = values[index] is null || (values[index] is double number && !double.IsFinite(number));
            command.Parameters.AddWithValue($"${index + 1}", missing ? DBNull.Value : values[index]);
        }

        return command;
    }
}

namespace RigGateway.Files.Recordings;

/// <summary>The format of a recording's file. Every time in it is in seconds from the recording's start.</summary>
internal static class RecordingSchema
{
    /// <summary>SQLite's <c>user_version</c>. A change that an older gateway could misread needs a new one.</summary>
    public const int Version = 2;

    public const double MaxSeconds = 24 * 3600;

    /// <summary>SQLite's <c>application_id</c>: "RigG".</summary>
    public const int ApplicationId = 0x52696747;

    public const string Tables = """
        CREATE TABLE recording (
          name TEXT NOT NULL, started_utc TEXT NOT NULL, seconds REAL NOT NULL, state TEXT NOT NULL, problem TEXT,
          simulated INTEGER NOT NULL, flow_position TEXT NOT NULL, has_valve INTEGER NOT NULL) STRICT;
        CREATE TABLE blocks (
          channel TEXT NOT NULL, first_t REAL NOT NULL, last_t REAL NOT NULL, low REAL NOT NULL, high REAL NOT NULL,
          after_gap INTEGER NOT NULL,
          samples BLOB NOT NULL -- pairs of little-endian 32-bit floats: seconds after first_t, and mmHg, mL/s or mL
        ) STRICT;
        CREATE INDEX outline ON blocks (channel, first_t, last_t, low, high, after_gap);
        CREATE TABLE edges (t REAL NOT NULL, systole INTEGER NOT NULL, late_us INTEGER NOT NULL) STRICT;
        CREATE TABLE beats (
          t REAL NOT NULL, bpm REAL, systolic_mmhg REAL, diastolic_mmhg REAL, mean_mmhg REAL, flow_l_min REAL,
          stroke_ml REAL) STRICT;
        CREATE TABLE twin (
          t REAL NOT NULL, model TEXT NOT NULL, mode TEXT NOT NULL, r REAL, c REAL, zc REAL, l REAL, floor_mmhg REAL,
          rms_mmhg REAL) STRICT;
        CREATE TABLE events (t REAL NOT NULL, kind TEXT NOT NULL, text TEXT NOT NULL, data TEXT) STRICT;
        CREATE TABLE channels (
          name TEXT NOT NULL UNIQUE, quantity TEXT NOT NULL, unit TEXT NOT NULL, board TEXT NOT NULL,
          distance_m REAL) STRICT;
        CREATE TABLE channel_beats (
          t REAL NOT NULL, channel TEXT NOT NULL, max REAL, min REAL, mean REAL, drop_mmhg REAL, transit_ms REAL,
          pwv_m_s REAL) STRICT;
        """;

    /// <summary>Created with a recording's first notes. It needs no new version, as a reader may ignore it.</summary>
    public const string NotesTable = "CREATE TABLE IF NOT EXISTS notes (text TEXT NOT NULL) STRICT;";

    public const string CountNotesTable =
        "SELECT count(*) FROM pragma_table_list WHERE type = 'table' AND strict AND name = 'notes'";

    /// <summary>Version 1 lacks these two tables.</summary>
    public const string CountChannelTables = """
        SELECT count(*) FROM pragma_table_list
        WHERE type = 'table' AND strict AND name IN ('channels', 'channel_beats')
        """;

    public const string CountTables = """
        SELECT count(*) FROM pragma_table_list
        WHERE type = 'table' AND strict AND name IN ('recording', 'blocks', 'edges', 'beats', 'twin', 'events')
        """;

    public const int TableCount = 6;

    public static IReadOnlyList<string> BeatColumns { get; } =
        ["t", "bpm", "systolic_mmhg", "diastolic_mmhg", "mean_mmhg", "flow_l_min", "stroke_ml"];
}

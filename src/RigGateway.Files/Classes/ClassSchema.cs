using System.Security.Cryptography;
using System.Text;
using RigGateway.Files.Recordings;

namespace RigGateway.Files.Classes;

internal static class ClassSchema
{
    public const int Version = 2;

    /// <summary>
    /// The revision of every student and entry of version 1, whose own revisions also counted changes to an opinion.
    /// It exceeds any revision that a device holds.
    /// </summary>
    public const long MigratedRevision = 1_000_000;

    private const string Version1Tables = """
        CREATE TABLE classes (
            id TEXT PRIMARY KEY, name TEXT NOT NULL, marked INTEGER NOT NULL, state TEXT NOT NULL,
            rig TEXT NOT NULL, secret BLOB NOT NULL, practice BLOB) STRICT;
        CREATE TABLE students (
            id TEXT PRIMARY KEY, class TEXT NOT NULL REFERENCES classes ON DELETE CASCADE, name TEXT NOT NULL,
            code TEXT NOT NULL UNIQUE, step INTEGER, revision INTEGER NOT NULL) STRICT;
        CREATE TABLE entries (
            student TEXT NOT NULL REFERENCES students ON DELETE CASCADE, kind TEXT NOT NULL, name TEXT NOT NULL,
            json TEXT, attempts INTEGER NOT NULL, points REAL, PRIMARY KEY (student, kind, name)) STRICT;
        """;

    // pending_compaction has a row while deleted data may remain in the unused bytes of a page.
    private static readonly string Version2Changes = $"""
        ALTER TABLE entries ADD revision INTEGER NOT NULL DEFAULT {MigratedRevision};
        ALTER TABLE entries ADD device TEXT;
        ALTER TABLE entries ADD sequence INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE entries ADD json_before_draft TEXT;
        CREATE INDEX drafts ON entries (student) WHERE json_before_draft NOT NULL;
        CREATE TABLE opinions (
            class TEXT NOT NULL REFERENCES classes ON DELETE CASCADE, id TEXT NOT NULL, json TEXT NOT NULL,
            PRIMARY KEY (class, id)) STRICT, WITHOUT ROWID;
        CREATE TABLE pending_compaction (id INTEGER PRIMARY KEY) STRICT;
        """;

    public static string MarkForCompaction => "REPLACE INTO pending_compaction VALUES (1)";

    /// <summary>Brings an empty or older database to <see cref="Version"/> in one transaction.</summary>
    public static void MigrateDatabase(Database database, long fromVersion)
    {
        if (fromVersion == Version)
        {
            return;
        }

        database.ExecuteSql("BEGIN IMMEDIATE");
        database.ExecuteSql(fromVersion == 0 ? Version1Tables + Version2Changes : Version2Changes);
        if (fromVersion == 1)
        {
            UnlinkOpinions(database);
        }

        database.ExecuteSql($"PRAGMA user_version = {Version}; COMMIT");
    }

    /// <summary>
    /// Rewrites all opinions of a class in the order of their ids, so that the layout of the file does not record the
    /// order of their arrival. Call it inside a transaction.
    /// </summary>
    public static void ReplaceOpinions(Database database, string classId, IEnumerable<StoredOpinion> opinions)
    {
        var sorted = opinions.OrderBy(opinion => opinion.Id, StringComparer.Ordinal).ToList();
        database.ExecuteSql("DELETE FROM main.opinions WHERE class = $1", classId);
        foreach (var opinion in sorted)
        {
            database.ExecuteSql("INSERT INTO main.opinions VALUES ($1, $2, $3)", classId, opinion.Id, opinion.Json);
        }
    }

    /// <summary>Copies every row from the attached database <c>source</c>, with consecutive rowids.</summary>
    public static void CopyRows(Database target) => target.ExecuteSql("""
        BEGIN;
        INSERT INTO main.classes SELECT * FROM source.classes ORDER BY rowid;
        INSERT INTO main.students SELECT * FROM source.students ORDER BY id;
        INSERT INTO main.entries SELECT * FROM source.entries ORDER BY student, kind, name;
        INSERT INTO main.opinions SELECT * FROM source.opinions ORDER BY class, id;
        COMMIT
        """);

    /// <summary>An id depends on the content alone, so that restoring an old backup duplicates no opinion.</summary>
    private static void UnlinkOpinions(Database database)
    {
        foreach (var classId in database.QueryRows("SELECT id FROM classes", row => row.GetString(0)))
        {
            var texts = database.QueryRows(
                "SELECT json FROM students s JOIN entries e ON e.student = s.id AND e.kind = 'opinion' "
                + "WHERE s.class = $1 AND json NOT NULL", row => row.GetString(0), classId);
            ReplaceOpinions(database, classId, texts.GroupBy(json => json).SelectMany(equal => equal.Select(
                (json, index) => new StoredOpinion(
                    Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{index} {json}"))), json))));
        }

        database.ExecuteSql($"""
            DELETE FROM entries WHERE kind = 'opinion';
            UPDATE students SET revision = {MigratedRevision};
            {MarkForCompaction}
            """);
    }
}

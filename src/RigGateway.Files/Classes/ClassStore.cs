using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using RigGateway.Files.Recordings;

namespace RigGateway.Files.Classes;

/// <summary>
/// Every class, in one SQLite file that is made with the first. A change is on the disk when its method returns, and
/// what is deleted is overwritten. Any thread may call it.
/// </summary>
internal sealed class ClassStore(string dataDirectory) : IDisposable
{
    public const string Name = "classes.sqlite";

    private const string EntryColumns = "attempts, points, revision, device, sequence, json_before_draft";

    private readonly ClassFile _file = new(Path.Combine(dataDirectory, Name));

    /// <summary>The newest first.</summary>
    public List<StoredClass> GetClasses() => QueryClasses("true");

    public StoredClass? FindClass(string id) => QueryClasses("id = $1", id).SingleOrDefault();

    public StoredClass? FindOpenClass() => QueryClasses("state = 'open'").FirstOrDefault();

    public bool HasUnreleasedMarkedClass() =>
        QueryRows("SELECT 1 FROM classes WHERE marked AND state IN ('open', 'closed')", _ => 1) is not [];

    public List<StoredStudent> GetStudents(StoredClass storedClass) => QueryStudents("class = $1", storedClass.Id);

    public StoredStudent? FindStudent(string code) => QueryStudents("code = $1", code).SingleOrDefault();

    public List<StoredEntry> GetEntries(StoredStudent student) => QueryRows(
        $"SELECT kind, name, json, {EntryColumns} FROM entries WHERE student = $1 ORDER BY kind, name", ReadEntry,
        student.Id);

    /// <summary>The entries with these names. A capture's curves, which marking does not use, are empty.</summary>
    public List<StoredEntry> GetEntriesForMarking(StoredStudent student, IEnumerable<string> names) => QueryRows(
        $"""
        SELECT kind, name, iif(kind = 'capture', json_replace(
            json, '$.pressure', json($3), '$.flow', json($3), '$.mean_beat', json($3)), json), {EntryColumns}
        FROM entries WHERE student = $1 AND kind IN ('answer', 'capture') AND name IN (SELECT value FROM json_each($2))
        """, ReadEntry, student.Id, new JsonArray([.. names.Select(name => (JsonNode)name)]).ToJsonString(),
        """{"t":[],"v":[]}""");

    public bool HasDraft(StoredStudent student, string? device) => QueryRows(
        "SELECT 1 FROM entries INDEXED BY drafts WHERE student = $1 AND json_before_draft NOT NULL AND device IS $2",
        _ => 1, student.Id, device) is not [];

    public List<StoredOpinion> GetOpinions(StoredClass storedClass) => QueryRows(
        "SELECT id, json FROM opinions WHERE class = $1", ReadOpinion, storedClass.Id);

    public void Save(StoredClass storedClass)
    {
        _file.ExecuteLocked(database => WriteClass(database, storedClass));
        _file.ReserveSpace();
    }

    /// <summary>Saves all of it or none.</summary>
    public void Save(StoredStudent student, params IReadOnlyList<StoredEntry> changed) =>
        RunTransaction(database => WriteStudent(database, student, changed));

    /// <summary>Saves a class and its students' changed entries in one transaction, a student at a time.</summary>
    public void SaveWithStudents(
        StoredClass storedClass, IEnumerable<(StoredStudent Student, List<StoredEntry> Changed)> students) =>
        RunTransaction(database =>
        {
            WriteClass(database, storedClass);
            foreach (var (student, changed) in students)
            {
                WriteStudent(database, student, changed);
            }
        });

    /// <summary>Replaces all opinions of a class, and leaves no record of when or beside what they came.</summary>
    public void SaveOpinions(StoredClass storedClass, IEnumerable<StoredOpinion> opinions)
    {
        RunTransaction(database => ClassSchema.ReplaceOpinions(database, storedClass.Id, opinions));
        _file.ExecuteLocked(ClassFile.TruncateLog);
    }

    /// <summary>Migrates an existing file, and gives a text to each class that has students and none.</summary>
    /// <param name="practice">The gateway's text, which an open class of version 1 was following.</param>
    public void InitializeFile(byte[] practice)
    {
        if (_file.Exists)
        {
            _file.ExecuteLocked(database => database.ExecuteSql(
                "UPDATE classes SET practice = $1 WHERE practice IS NULL AND id IN (SELECT class FROM students)",
                practice));
            _file.ReserveSpace();
        }
    }

    /// <summary>Migrates and compacts the file as needed, and closes it as a single file.</summary>
    /// <returns>False if the disk lacked space for compaction, so that deleted data may remain in the file.</returns>
    public bool TrySeal()
    {
        var isCompacted = false;
        _file.ExecuteLocked(database =>
        {
            isCompacted = !ClassFile.IsCompactionPending(database);
            database.ExecuteSql("PRAGMA journal_mode = DELETE");
        });
        Dispose();
        return isCompacted;
    }

    /// <summary>Adds all the classes, students, entries and opinions that only another file has, or none.</summary>
    /// <returns>The ids of the classes that gained anything, and of those with an entry that differs.</returns>
    public (List<string> Gained, List<string> Differing) MergeStore(ClassStore other)
    {
        List<string> gained = [], differing = [];
        other.Dispose();
        _file.ExecuteLocked(database =>
        {
            database.ExecuteSql("ATTACH $1 AS other; BEGIN IMMEDIATE", other._file.Path);
            const string OtherEntries = """
                FROM other.students s JOIN other.entries e ON e.student = s.id
                LEFT JOIN main.entries m ON (m.student, m.kind, m.name) = (e.student, e.kind, e.name)
                """;
            const string MissingOpinions = """
                FROM other.opinions o
                WHERE NOT EXISTS (SELECT 1 FROM main.opinions WHERE (class, id) = (o.class, o.id))
                """;
            gained = database.QueryRows($"""
                SELECT id FROM other.classes WHERE id NOT IN (SELECT id FROM main.classes)
                UNION SELECT class FROM other.students WHERE id NOT IN (SELECT id FROM main.students)
                UNION SELECT s.class {OtherEntries} WHERE m.student IS NULL
                UNION SELECT class {MissingOpinions}
                """, row => row.GetString(0));
            differing = database.QueryRows(
                $"SELECT DISTINCT s.class {OtherEntries} "
                + "WHERE m.student NOT NULL AND (m.json, m.points) IS NOT (e.json, e.points)", row => row.GetString(0));

            // A device asks for a student's work again when its revision has changed.
            database.ExecuteSql($"""
                UPDATE main.students SET revision = revision + 1
                    WHERE id IN (SELECT s.id {OtherEntries} WHERE m.student IS NULL);
                INSERT INTO main.classes SELECT * FROM other.classes WHERE true ORDER BY rowid ON CONFLICT DO NOTHING;
                INSERT INTO main.students SELECT * FROM other.students WHERE true ON CONFLICT (id) DO NOTHING;
                """);
            foreach (var (id, revision) in database.QueryRows(
                "SELECT id, revision FROM main.students WHERE id IN (SELECT id FROM other.students)",
                row => (row.GetString(0), row.GetInt64(1))))
            {
                database.ExecuteSql("""
                    INSERT INTO main.entries
                    SELECT student, kind, name, json, attempts, points, $2, device, sequence, json_before_draft
                    FROM other.entries WHERE student = $1 ON CONFLICT DO NOTHING
                    """, id, revision);
            }

            foreach (var id in gained)
            {
                ClassSchema.ReplaceOpinions(database, id, database.QueryRows(
                    $"SELECT id, json FROM main.opinions WHERE class = $1 UNION ALL SELECT id, json {MissingOpinions} "
                    + "AND class = $1", ReadOpinion, id));
            }

            database.ExecuteSql("COMMIT; DETACH other");
            ClassFile.TruncateLog(database);
        });
        _file.ReserveSpace();
        return (gained, differing);
    }

    public void DeleteClass(StoredClass storedClass) =>
        DeleteClass($"UPDATE classes SET state = '{ClassFile.DeletedState}' WHERE id = $1", storedClass.Id);

    public void DeleteClass(StoredStudent student) => DeleteClass("DELETE FROM students WHERE id = $1", student.Id);

    public void Dispose() => _file.Dispose();

    private static StoredEntry ReadEntry(SqliteDataReader row) => new(
        Enum.Parse<EntryKind>(row.GetString(0), ignoreCase: true), row.GetString(1), row[2] as string, row.GetInt32(3),
        row[4] as double?)
    {
        Revision = row.GetInt64(5),
        Device = row[6] as string,
        Sequence = row.GetInt64(7),
        JsonBeforeDraft = row[8] as string,
    };

    private static StoredOpinion ReadOpinion(SqliteDataReader row) => new(row.GetString(0), row.GetString(1));

    private static void WriteClass(Database database, StoredClass storedClass) => database.ExecuteSql(
        "INSERT INTO classes VALUES ($1, $2, $3, $4, $5, $6, $7) "
        + "ON CONFLICT DO UPDATE SET state = $4, practice = coalesce($7, practice)",
        storedClass.Id, storedClass.Name, storedClass.Marked, storedClass.State.ToKebabCase(), storedClass.Rig,
        storedClass.Secret, storedClass.Practice);

    private static void WriteStudent(Database database, StoredStudent student, IReadOnlyList<StoredEntry> changed)
    {
        database.ExecuteSql(
            "INSERT INTO students VALUES ($1, $2, $3, $4, $5, $6) "
            + "ON CONFLICT (id) DO UPDATE SET name = $3, step = $5, revision = $6",
            student.Id, student.Class, student.Name, student.Code, student.Step, student.Revision);
        foreach (var entry in changed)
        {
            database.ExecuteSql(
                "REPLACE INTO entries VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)",
                student.Id, entry.Kind.ToKebabCase(), entry.Name, entry.Json, entry.Attempts, entry.Points,
                entry.Revision,
                entry.Device, entry.Sequence, entry.JsonBeforeDraft);
        }
    }

    private void DeleteClass(string sql, string id)
    {
        _file.DeleteRows(sql, id);
        _file.ReserveSpace();
    }

    private void RunTransaction(Action<Database> write) => _file.ExecuteLocked(database =>
    {
        try
        {
            database.ExecuteSql("BEGIN IMMEDIATE");
            write(database);
            database.ExecuteSql("COMMIT");
        }
        catch
        {
            // Closing rolls back, whatever the exception was.
            Dispose();
            throw;
        }
    });

    private List<StoredClass> QueryClasses(string condition, params object?[] values) => QueryRows(
        "SELECT id, name, marked, state, rig, secret, practice FROM classes "
        + $"WHERE state != '{ClassFile.DeletedState}' AND {condition} ORDER BY rowid DESC",
        row => new StoredClass(
            row.GetString(0), row.GetString(1), row.GetBoolean(2),
            Enum.Parse<ClassState>(row.GetString(3), ignoreCase: true), row.GetString(4), (byte[])row[5],
            row[6] as byte[]),
        values);

    private List<StoredStudent> QueryStudents(string condition, string value) => QueryRows(
        $"SELECT id, class, name, code, step, revision FROM students WHERE {condition} ORDER BY id",
        row => new StoredStudent(
            row.GetString(0), row.GetString(1), row.GetString(2), row.GetString(3), (int?)(row[4] as long?),
            row.GetInt64(5)),
        value);

    private List<T> QueryRows<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        HeapGrowthLimiter.CollectIfGrown();
        List<T> rows = [];
        if (_file.Exists)
        {
            _file.ExecuteLocked(database => rows = database.QueryRows(sql, read, values));
        }

        return rows;
    }
}

using System.Security.Cryptography;
using System.Text;
using RigGateway.Files.Classes;
using RigGateway.Host.Practice;

namespace RigGateway.Host.Classes;

/// <summary>What changing a class's text to the gateway's would do.</summary>
/// <param name="Confirmation">Identifies the two texts and the class's state. The change must quote it.</param>
internal sealed record TextChange(string Title, string Confirmation, List<StudentTextChange> Students);

/// <param name="AffectedAnswers">How many of their answers the new text cannot take in full.</param>
internal sealed record StudentTextChange(string Id, string Name, Score Before, Score After, int AffectedAnswers);

/// <summary>Each class's own text, which changes only on a confirmed request.</summary>
internal sealed class ClassTexts(ClassStore store, PracticeFile practice)
{
    public byte[] GetText(StoredClass storedClass) => storedClass.Practice ?? practice.ReadActiveBytes();

    public string GetTextId(StoredClass storedClass) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(storedClass.Secret, GetText(storedClass)), 0, 8);

    public bool DiffersFromGateway(StoredClass storedClass) =>
        !GetText(storedClass).AsSpan().SequenceEqual(practice.ReadActiveBytes());

    /// <summary>With its key, and with only the blocks for the class's kind of rig.</summary>
    /// <param name="language">That of the shipped text, whose translations have the same ids.</param>
    public Exercise GetExercise(StoredClass storedClass, string? language = null)
    {
        var exercise = storedClass.Practice is not { } text ? practice.LoadExercise(language)
            : text.AsSpan().SequenceEqual(ShippedText.ReadBytes()) ? ShippedText.GetExercise(language)
            : practice.ParseCached(text);

        // An answer in another language is known by its ids, so they must be fit to send while the key is withheld.
        return exercise.WithBlocks(
            block => (block.On ?? storedClass.Rig) == storedClass.Rig ? block with { On = null } : null)
            .WithIds(id =>
                Convert.ToHexStringLower(HMACSHA256.HashData(storedClass.Secret, Encoding.UTF8.GetBytes(id)), 0, 6));
    }

    public List<Exercise> GetTranslations(StoredClass storedClass)
    {
        var exercise = GetExercise(storedClass);
        var languages = exercise.Custom ? [] : ShippedText.GetTranslationLanguages();
        return [.. languages.Select(language => GetExercise(storedClass, language)), exercise];
    }

    public TextChange PreviewChange(StoredClass storedClass)
    {
        var changed = storedClass with { Practice = practice.ReadActiveBytes() };
        var migration = CreateMigration(storedClass, changed);
        var (before, after) = (GetExercise(storedClass), GetExercise(changed));
        var names = Marking.GetEntryNames(before).Union(Marking.GetEntryNames(after)).ToList();
        return new TextChange(after.Title, GetConfirmation(storedClass, changed), [
            .. from student in Gradebook.SortByName(store.GetStudents(storedClass))
               let entries = store.GetEntriesForMarking(student, names)
               select new StudentTextChange(
                   student.Id, student.Name, Marking.MarkAllAnswers(before, student, entries).Score,
                   Marking.MarkAllAnswers(after, student, entries.ConvertAll(migration.MigrateEntry)).Score,
                   entries.Count(migration.HasLostParts)),
        ]);
    }

    /// <param name="confirmation">That of the <see cref="TextChange"/> which the instructor saw.</param>
    public void ApplyChange(StoredClass storedClass, string confirmation)
    {
        var changed = storedClass with { Practice = practice.ReadActiveBytes() };
        if (confirmation != GetConfirmation(storedClass, changed))
        {
            throw new ValidationException("text-not-confirmed", ClassroomMessages.TextNotConfirmed);
        }

        var migration = CreateMigration(storedClass, changed);
        store.SaveWithStudents(
            changed,
            from student in store.GetStudents(storedClass)
            let entries = store.GetEntriesForMarking(student, migration.Outgoing.Keys)
            select (
                student with { Revision = student.Revision + 1 },
                entries.Select(migration.MigrateEntry).Except(entries).ToList()));
        practice.NotifyChanged();
    }

    private string GetConfirmation(StoredClass storedClass, StoredClass changed) =>
        $"{GetTextId(storedClass)}-{GetTextId(changed)}-{storedClass.State.ToKebabCase()}";

    private AnswerMigration CreateMigration(StoredClass storedClass, StoredClass changed)
    {
        var incoming = GetExercise(changed, GetExercise(storedClass).Language);
        return new AnswerMigration(
            GetExercise(storedClass, incoming.Language).GetQuestionsById(), incoming.GetQuestionsById());
    }

    private sealed record AnswerMigration(Dictionary<string, Question> Outgoing, Dictionary<string, Question> Incoming)
    {
        public StoredEntry MigrateEntry(StoredEntry entry)
        {
            if (StudentWork.ParseAnswer(entry) is not { } answer || !Outgoing.TryGetValue(entry.Name, out var question))
            {
                return entry;
            }

            var migrated = AnswerWording.MigrateAnswer(answer, question, Incoming.GetValueOrDefault(entry.Name));
            return entry with { Json = ClassJsonContext.Codec.Serialize(migrated) };
        }

        public bool HasLostParts(StoredEntry entry) =>
            CountParts(MigrateEntry(entry), Incoming) < CountParts(entry, Outgoing);

        private static int CountParts(StoredEntry entry, Dictionary<string, Question> questions) =>
            StudentWork.ParseAnswer(entry) is { } answer
                ? AnswerWording.CountRecognisedParts(answer, questions.GetValueOrDefault(entry.Name))
                : 0;
    }
}

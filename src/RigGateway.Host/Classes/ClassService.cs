using System.Security.Cryptography;
using RigGateway.Files.Classes;
using RigGateway.Host.Access;
using RigGateway.Host.Practice;

namespace RigGateway.Host.Classes;

/// <summary>What anyone may know of a class.</summary>
internal sealed record ClassSummary(string Id, string Name, bool Marked, ClassState State)
{
    public static ClassSummary FromStoredClass(StoredClass storedClass) =>
        new(storedClass.Id, storedClass.Name, storedClass.Marked, storedClass.State);
}

/// <summary>A student's view of their own membership and work.</summary>
/// <param name="Saved">Whether the class still takes changes.</param>
/// <param name="Work">Null if their device has it already.</param>
/// <param name="Score">Null until the class is released.</param>
internal sealed record StudentSession(
    ClassSummary Class, string Name, string Code, long Revision, bool Saved, StudentWork? Work, Score? Score)
{
    /// <summary>Changes when the class's text does.</summary>
    public required string TextId { get; init; }

    /// <summary>The names whose changes were not taken, because another device had changed them.</summary>
    public required IReadOnlyList<string> Conflicts { get; init; }

    /// <summary>The class that is open, if it is not this one.</summary>
    public required ClassSummary? OpenClass { get; init; }
}

/// <param name="Revision">That of the work shown, which points for it must quote.</param>
internal sealed record StudentReport(
    string Name, string Code, long Revision, Exercise Exercise, StudentWork Work, Dictionary<string, AnswerMark> Marks,
    Score Score);

/// <summary>
/// The rules of a class: who may join, what is stored, and who sees the answers. Callers must serialize their changes
/// to a class, as routes with <c>LimitCompute</c> do.
/// </summary>
internal sealed class ClassService(ClassStore store, PracticeFile practice)
{
    public const int MaxClasses = 50, MaxStudents = 200;
    public const int MaxNameLength = ApiLimits.ClassJoin.Name.MaxLength, MaxTokenLength =
        ApiLimits.ClassWork.Device.MaxLength;

    private const int MinStep = ApiLimits.ClassWork.Step.Min, MaxStep = ApiLimits.ClassWork.Step.Max;

    private readonly OpinionCollector _opinions = new(store);

    // By student, the revision of the report that the instructor last read.
    private readonly Dictionary<string, long> _reportRevisions = [];

    public ClassTexts Texts { get; } = new(store, practice);

    public static string FormatCode(StoredStudent student) => student.Code.Insert(4, "-");

    public StoredClass? FindOpenClass() => store.FindOpenClass();

    public bool IsKeyWithheld() => store.HasUnreleasedMarkedClass();

    /// <param name="rig"><c>rig</c> or <c>demo</c>.</param>
    public StoredClass CreateClass(string name, bool marked, string rig)
    {
        if (store.GetClasses().Count >= MaxClasses)
        {
            throw new ValidationException("too-many-classes", ClassroomMessages.TooManyClasses(MaxClasses));
        }

        var opened = new StoredClass(
            GenerateId(), NormalizeName(name), marked, ClassState.Open, rig, RandomNumberGenerator.GetBytes(32),
            Practice: null);
        SetClassState(opened, ClassState.Open);
        return opened;
    }

    /// <summary>A class keeps its text from when it first closes, so a later text does not change its marks.</summary>
    public void SetClassState(StoredClass storedClass, ClassState state)
    {
        if (state == ClassState.Open && FindOpenClass() is { } other && other.Id != storedClass.Id)
        {
            throw new ValidationException("class-is-open", ClassroomMessages.ClassIsOpen(other.Name));
        }

        var text = state == ClassState.Open ? storedClass.Practice : Texts.GetText(storedClass);
        store.Save(storedClass with { State = state, Practice = text });
        if (storedClass.State == ClassState.Open && state != ClassState.Open)
        {
            _opinions.ClearAuthors();
        }

        practice.NotifyChanged();
    }

    public void DeleteClass(StoredClass storedClass)
    {
        store.DeleteClass(storedClass);
        practice.NotifyChanged();
    }

    public StudentSession JoinClass(string inputName)
    {
        var open = FindOpenClass()
            ?? throw new ValidationException("no-open-class", ClassroomMessages.NoOpenClass);
        var (name, students) = (NormalizeName(inputName), store.GetStudents(open));
        if (ContainsName(students, name))
        {
            throw new ValidationException("student-exists", ClassroomMessages.AlreadyJoined(name));
        }

        if (students.Count >= MaxStudents)
        {
            throw new ValidationException("class-is-full", ClassroomMessages.ClassIsFull(MaxStudents));
        }

        var code = RandomCode.GenerateCode(8);
        store.SaveWithStudents(
            open with { Practice = Texts.GetText(open) },
            [(new StoredStudent(GenerateId(), open.Id, name, code, Step: null, Revision: 0), [])]);
        return SyncWork(new SyncRequest(code));
    }

    public void RenameStudent(StoredClass storedClass, StoredStudent student, string inputName)
    {
        var name = NormalizeName(inputName);
        if (ContainsName(store.GetStudents(storedClass).Where(other => other.Id != student.Id), name))
        {
            throw new ValidationException("student-exists", ClassroomMessages.NameTaken(name));
        }

        store.Save(student with { Name = name });
    }

    /// <summary>Stores a student's changes, and returns what their device lacks. It is idempotent.</summary>
    public StudentSession SyncWork(SyncRequest request)
    {
        ThrowIfInvalid(request);
        var (student, ownClass) = FindStudentByCode(request.Code);
        var open = ownClass.State == ClassState.Open;
        var hasChanges = request.Changes is { } changes && changes.Answers.Count + changes.Captures.Count > 0;
        var update = open && (hasChanges || store.HasDraft(student, request.Device))
            ? new WorkUpdate(Texts.GetTranslations(ownClass), student, store.GetEntries(student), request)
            : null;
        var revision = update?.Revision ?? student.Revision;
        var updated = student with { Step = request.Step ?? student.Step, Revision = revision };
        if (open && (updated != student || update?.Changed.Count > 0))
        {
            store.Save(updated, update?.Changed ?? []);
        }

        if (open && request.Changes?.Opinion is { } opinion)
        {
            _opinions.SaveOpinion(ownClass, student, opinion, request.OpinionToken);
        }

        var isUpToDate = request.Revision == student.Revision && update?.DiffersFromRequest != true;
        return new StudentSession(
            ClassSummary.FromStoredClass(ownClass), student.Name, FormatCode(student), updated.Revision, Saved: open,
            isUpToDate ? null : StudentWork.FromEntries(store.GetEntries(student)),
            ownClass.State == ClassState.Released ? GetScore(ownClass, student) : null)
        {
            TextId = Texts.GetTextId(ownClass),
            Conflicts = update?.Conflicts ?? [],
            OpenClass = !open && FindOpenClass() is { } other ? ClassSummary.FromStoredClass(other) : null,
        };
    }

    /// <summary>Only the student's own class decides whether they get the key.</summary>
    public Exercise GetStudentExercise(string code, string? language)
    {
        var (_, ownClass) = FindStudentByCode(code);
        var exercise = Texts.GetExercise(ownClass, language);
        return ownClass.WithholdsKey ? exercise.WithoutKey() : exercise;
    }

    public Score GetScore(StoredClass storedClass, StoredStudent student)
    {
        var exercise = Texts.GetExercise(storedClass);
        var entries = store.GetEntriesForMarking(student, Marking.GetEntryNames(exercise));
        return Marking.MarkAllAnswers(exercise, student, entries).Score;
    }

    public StudentReport GetReport(StoredClass storedClass, StoredStudent student, string? language = null)
    {
        var exercise = Texts.GetExercise(storedClass, language);
        var (_, work, marks, score) = Marking.MarkAllAnswers(exercise, student, store.GetEntries(student));
        _reportRevisions[student.Id] = student.Revision;
        return new StudentReport(student.Name, FormatCode(student), student.Revision, exercise, work, marks, score);
    }

    public Gradebook CreateGradebook(StoredClass storedClass, string? language = null) =>
        new(store, storedClass, Texts.GetExercise(storedClass, language));

    /// <param name="revision">That of the report which the instructor read; by default, of the last one served.</param>
    public void AwardPoints(
        StoredClass ownClass, StoredStudent student, string question, double? points, long? revision)
    {
        if (Texts.GetExercise(ownClass).GetQuestionsById().GetValueOrDefault(question) is not FreeTextQuestion freeText
            || store.GetEntriesForMarking(student, [question])
                .Find(item => item.Kind == EntryKind.Answer) is not { } entry)
        {
            throw new ValidationException(
                "no-free-text", ClassroomMessages.NoFreeText(NameSuggester.TruncateText(question)));
        }

        if (entry.Revision > (revision ?? _reportRevisions.GetValueOrDefault(student.Id, student.Revision)))
        {
            throw new ValidationException("answer-changed", ClassroomMessages.AnswerChanged.With("question", question));
        }

        store.Save(student, points < 0 || points > freeText.Points
            ? throw new ValidationException(
                "bad-points", ClassroomMessages.InvalidPoints(freeText.Points).With("min", 0))
            : entry with { Points = points });
    }

    private static void ThrowIfInvalid(SyncRequest request)
    {
        if (request.Step is < MinStep or > MaxStep)
        {
            throw new ValidationException("bad-step", ClassroomMessages.InvalidStep(MinStep, MaxStep));
        }

        if (request.Device?.Length > MaxTokenLength || request.OpinionToken?.Length > MaxTokenLength)
        {
            throw new ValidationException("bad-token", ClassroomMessages.InvalidToken(MaxTokenLength));
        }

        if (request.Device is not null && request.Sequence < 1)
        {
            throw new ValidationException("bad-sequence", ClassroomMessages.InvalidSequence);
        }

        if (request.Changes?.Opinion?.IsWithinLimits() == false)
        {
            throw StudentWork.CreateInvalidWorkError("opinion");
        }
    }

    private static bool ContainsName(IEnumerable<StoredStudent> students, string name) =>
        students.Select(student => Collation.GetIdentityKey(student.Name)).Contains(Collation.GetIdentityKey(name));

    private static string GenerateId() => RandomNumberGenerator.GetHexString(12, lowercase: true);

    /// <summary>A decomposed letter has at most four code points, which bounds the text that is normalised.</summary>
    private static string NormalizeName(string inputName) =>
        string.Join(' ', inputName.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            is { Length: <= 4 * MaxNameLength } spaced
        && UnicodeNormalizer.ToFormC(spaced) is { Length: <= MaxNameLength } name && !name.Any(char.IsControl)
        && !string.IsNullOrWhiteSpace(Collation.GetIdentityKey(name))
            ? name
            : throw new ValidationException("bad-name", ClassroomMessages.InvalidName(MaxNameLength));

    private (StoredStudent Student, StoredClass Class) FindStudentByCode(string code) =>
        store.FindStudent(string.Concat(code.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant()) is { } student
        && store.FindClass(student.Class) is { } storedClass
            ? (student, storedClass)
            : throw new ValidationException("unknown-code", ClassroomMessages.UnknownCode);
}

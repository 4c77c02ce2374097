using System.Text;
using RigGateway.Files.Classes;
using RigGateway.Host.Practice;

namespace RigGateway.Host.Classes;

/// <summary>The body of <c>POST /api/class/work</c>, which openapi.yaml describes.</summary>
internal sealed record SyncRequest(string Code, long? Revision = null, int? Step = null, StudentWork? Changes = null)
{
    /// <summary>By name, the revision on which a change was made, where that is not <see cref="Revision"/>.</summary>
    public Dictionary<string, long> BaseRevisions { get; set; } = [];

    public string? Device { get; init; }

    public long Sequence { get; init; }

    /// <summary>The question whose answer is still being typed.</summary>
    public string? Draft { get; init; }

    public string? OpinionToken { get; init; }
}

internal sealed class WorkUpdate
{
    public const int MaxEntries = 1000, MaxWorkMib = 2;

    private readonly Exercise _exercise;
    private readonly Dictionary<string, Question> _questions;
    private readonly Dictionary<string, StoredCapture> _captures;
    private readonly Dictionary<(EntryKind, string), StoredEntry> _entries;
    private readonly SyncRequest _request;
    private readonly long _storedRevision;

    /// <param name="translations">The class's exercise in each language. The last is the one that marks.</param>
    /// <exception cref="ValidationException">A name is not in the text, or the work would be too large.</exception>
    public WorkUpdate(List<Exercise> translations, StoredStudent student, List<StoredEntry> stored, SyncRequest request)
    {
        (_exercise, _request, _storedRevision) = (translations[^1], request, student.Revision);
        _questions = _exercise.GetQuestionsById();
        _entries = stored.ToDictionary(entry => (entry.Kind, entry.Name));

        // Whether an answer counts as an attempt depends on no capture but that of a best-model question.
        var fitted = _questions.Values.OfType<BestModelQuestion>().Select(question => question.Of).ToHashSet();
        _captures = StudentWork.FromEntries(stored.FindAll(entry => fitted.Contains(entry.Name))).Captures;

        var incoming = request.Changes?.ToEntries() ?? [];
        ThrowIfUnknownNames(incoming);
        var wordings = translations.SelectMany(item => item.GetBlocks().OfType<Question>()).ToLookup(item => item.Id);
        foreach (var entry in incoming)
        {
            var answer = StudentWork.ParseAnswer(entry);
            var json = answer is null
                ? entry.Json
                : ClassJsonContext.Codec.Serialize(wordings[entry.Name].Aggregate(answer, AnswerWording.AddIds));
            DiffersFromRequest |= json != entry.Json;
            ApplyEntry(entry with { Json = json });
        }

        foreach (var draft in _entries.Values.Where(IsFinishedDraft).ToList())
        {
            _entries[(draft.Kind, draft.Name)] = CountAttempt(draft);
        }

        Changed = [.. _entries.Values.Except(stored)];
        ThrowIfTooLarge(stored);
    }

    public List<StoredEntry> Changed { get; }

    /// <summary>The names whose changes were not taken, because another device had changed them.</summary>
    public List<string> Conflicts { get; } = [];

    /// <summary>Whether the stored work is not simply the earlier work with the request's changes.</summary>
    public bool DiffersFromRequest { get; private set; }

    public long Revision => Changed.Exists(entry => entry.Revision > _storedRevision)
        ? _storedRevision + 1
        : _storedRevision;

    private void ApplyEntry(StoredEntry incoming)
    {
        var stored = _entries.GetValueOrDefault((incoming.Kind, incoming.Name));
        var isSameDevice = _request.Device is not null && stored?.Device == _request.Device;
        if (isSameDevice && _request.Sequence <= stored!.Sequence)
        {
            // The request is a repeat, or a later one from its device has overtaken it.
            DiffersFromRequest |= incoming.Json != stored.Json;
            return;
        }

        if (_request.Device is null && incoming.Json == stored?.Json)
        {
            return;
        }

        var isEquivalent = stored is not null && AreEquivalent(incoming, stored);
        if (stored is not null && !isSameDevice && !isEquivalent && WasChangedSinceBase(stored))
        {
            Conflicts.Add(incoming.Name);
            DiffersFromRequest = true;
            return;
        }

        var previous = stored is null ? incoming with { Json = null } : isSameDevice ? stored : CountAttempt(stored);
        _entries[(incoming.Kind, incoming.Name)] = previous with
        {
            Json = incoming.Json,
            Points = isEquivalent ? previous.Points : null,
            Revision = _storedRevision + 1,
            Device = _request.Device,
            Sequence = _request.Sequence,

            // Every answer starts as a draft. The constructor finishes all but the one that is still being typed.
            JsonBeforeDraft =
                incoming.Kind == EntryKind.Answer ? previous.JsonBeforeDraft ?? previous.Json ?? "null" : null,
        };
    }

    /// <summary>A request with no revision overwrites. A base in the future predates a restore.</summary>
    private bool WasChangedSinceBase(StoredEntry stored) =>
        (_request.BaseRevisions.TryGetValue(stored.Name, out var inputRevision) ? inputRevision
            : _request.Revision) is { } baseRevision
        && (stored.Revision > baseRevision || baseRevision > _storedRevision);

    private bool AreEquivalent(StoredEntry first, StoredEntry second) => first.Json == second.Json
        || (first.Kind == EntryKind.Answer && _questions[first.Name] is var question
            && StudentWork.ParseAnswer(first)?.GetDisplayValue(question) is { } written
            && written.Equals(StudentWork.ParseAnswer(second)?.GetDisplayValue(question)));

    private bool IsFinishedDraft(StoredEntry entry) =>
        entry.JsonBeforeDraft is not null && entry.Device == _request.Device && entry.Name != _request.Draft;

    private StoredEntry CountAttempt(StoredEntry entry) => entry with
    {
        Attempts = _questions.TryGetValue(entry.Name, out var question)
            ? Marking.CountAttempts(_exercise, question, entry, _captures)
            : entry.Attempts,
        JsonBeforeDraft = null,
    };

    private void ThrowIfUnknownNames(List<StoredEntry> incoming)
    {
        var captureNames = _exercise.GetBlocks().OfType<CaptureBlock>().Select(box => box.Id).ToHashSet();
        var names = incoming.Where(entry => entry.Kind == EntryKind.Answer
            ? !_questions.ContainsKey(entry.Name)
            : !captureNames.Contains(entry.Name)).Select(entry => entry.Name).Take(MaxEntries).ToList();
        if (names is [var name, ..])
        {
            throw new ValidationException(
                "unknown-question", ClassroomMessages.UnknownQuestion(name).With("names", names));
        }
    }

    /// <summary>Work that is over a limit already may still shrink.</summary>
    private void ThrowIfTooLarge(List<StoredEntry> stored)
    {
        static long CountBytes(IEnumerable<StoredEntry> entries) => entries.Sum(entry =>
            (long)Encoding.UTF8.GetByteCount(entry.Json ?? "")
            + Encoding.UTF8.GetByteCount(entry.JsonBeforeDraft ?? ""));

        if (_entries.Count > Math.Max(MaxEntries, stored.Count)
            || CountBytes(_entries.Values) > Math.Max(MaxWorkMib << 20, CountBytes(stored)))
        {
            throw new ValidationException("work-too-large", ClassroomMessages.WorkTooLarge(MaxWorkMib, MaxEntries));
        }
    }
}

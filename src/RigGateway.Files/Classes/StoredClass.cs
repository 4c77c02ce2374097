namespace RigGateway.Files.Classes;

/// <summary>Only an open class takes work. A released one shows its students their marks.</summary>
internal enum ClassState
{
    Open,
    Closed,
    Released,
}

internal enum EntryKind
{
    Answer,
    Capture,
}

/// <param name="Rig">The kind of rig, <c>rig</c> or <c>demo</c>, which decides the questions that count.</param>
/// <param name="Secret">Makes the ids of a marked class's options.</param>
/// <param name="Practice">Its own text. Null, meaning the gateway's, until a student joins or it closes.</param>
internal sealed record StoredClass(
    string Id, string Name, bool Marked, ClassState State, string Rig, byte[] Secret, byte[]? Practice)
{
    public bool WithholdsKey => Marked && State != ClassState.Released;
}

/// <param name="Code">The secret that opens their work.</param>
/// <param name="Revision">Counts the changes to their work.</param>
internal sealed record StoredStudent(string Id, string Class, string Name, string Code, int? Step, long Revision);

/// <summary>One piece of a student's work.</summary>
/// <param name="Json">Null for an answer that was withdrawn, whose attempts still count.</param>
/// <param name="Points">What the instructor gave for it.</param>
internal sealed record StoredEntry(EntryKind Kind, string Name, string? Json, int Attempts = 0, double? Points = null)
{
    /// <summary>The student's revision at which it was last written.</summary>
    public long Revision { get; init; }

    /// <summary>The random id of the device that wrote it, if the request had one.</summary>
    public string? Device { get; init; }

    /// <summary>That device's sequence number, which orders its requests.</summary>
    public long Sequence { get; init; }

    /// <summary>While the answer is still being typed, the JSON of the one before it. Otherwise null.</summary>
    public string? JsonBeforeDraft { get; init; }
}

/// <param name="Id">Derived from nothing that is stored about a student.</param>
internal sealed record StoredOpinion(string Id, string Json);

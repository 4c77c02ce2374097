namespace RigGateway.Models.Patient.Parameters;

/// <summary>
/// Gives a parameter its unit and its limits. Unless stated, the limits are a tenth of and ten times the default.
/// </summary>
/// <param name="name">The unit; empty for a pure number, or null for the unit of the part that holds it.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class UnitAttribute(string? name) : Attribute
{
    /// <summary>The limit, in seconds, of every parameter that is a delay.</summary>
    public const double MaxDelay = 30;

    public string? Name { get; } = name;

    /// <summary>The unit by which <see cref="Name"/> is divided, if any.</summary>
    public string? Per { get; init; }

    public double Min { get; init; } = double.NaN;

    public double Max { get; init; } = double.NaN;

    /// <summary>For a gain of either sign that may be switched off: the lower limit is then zero.</summary>
    public bool CanBeZero { get; init; }

    public Message ToMessage() =>
        Per is null ? LocalizeUnit(Name)
        : Name == "" ? PatientMessages.UnitReciprocal(LocalizeUnit(Per))
        : PatientMessages.UnitRatio(LocalizeUnit(Name), LocalizeUnit(Per));

    private static Message LocalizeUnit(string? unit) => unit switch
    {
        "spikes" => PatientMessages.Spikes,
        "spikes/s" => PatientMessages.SpikesPerSecond,
        "spike/s" => PatientMessages.SpikePerSecond,
        _ => new VerbatimMessage(unit ?? ""),
    };
}

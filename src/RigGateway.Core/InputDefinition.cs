namespace RigGateway;

/// <summary>A named input, which is the same in a flag, a query and a JSON body.</summary>
/// <param name="Name">In snake_case.</param>
/// <param name="Placeholder">The value's name in a command's help.</param>
internal record InputDefinition(string Name, string Description, string Placeholder = "FILE")
{
    /// <summary>Describes the default, where no value can.</summary>
    public string? DefaultDescription { get; init; }

    public FieldMessage Field => new(Name);

    public string Flag => GetFlag(Name);

    public virtual string Help => Description;

    public static string GetFlag(string name) => $"--{name.Replace('_', '-')}";

    public ValidationException CreateError(string code, Message message) =>
        new(new ValidationError(code, message) { Field = Name });
}

/// <summary>False unless it is given.</summary>
internal sealed record BooleanInput(string Name, string Description) : InputDefinition(Name, Description);

/// <summary>
/// One of a few words. The first is the default, unless there is an <see cref="InputDefinition.DefaultDescription"/>.
/// </summary>
internal sealed record ChoiceInput<T>(string Name, string Description, params (string Word, T Value)[] Options)
    : InputDefinition(Name, Description, "word")
{
    public override string Help => $"{Description}: {string.Join(", ", Options.Select(option => option.Word))} "
        + $"[default: {DefaultDescription ?? Options[0].Word}]";
}

/// <summary>The limits and the default of a field, as <see cref="ApiLimits"/> has them.</summary>
internal readonly record struct NumberRange(double Min, double Max, double Default);

internal sealed record NumberInput(string Name, string Description, string Unit, double Default, double Min, double Max)
    : InputDefinition(Name, Description, "N")
{
    public NumberInput(string name, string description, string unit, NumberRange range)
        : this(name, description, unit, range.Default, range.Min, range.Max)
    {
    }

    public bool IsInteger { get; init; }

    /// <summary>A sentence that follows an out-of-range error, for a common mistake.</summary>
    public Message? Advice { get; init; }

    public string Range => $"{Min} to {Max} {Unit}".TrimEnd();

    // The help omits limits that are only technical.
    public override string Help =>
        $"{Description}: {(Min < -1e9 ? $"in {Unit}" : Range)} [default: {DefaultDescription ?? $"{Default}"}]";
}

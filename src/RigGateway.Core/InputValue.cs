using System.Text.Json;

namespace RigGateway;

/// <summary>
/// One named value from a flag, a query, a command, a protocol or a settings file. Each getter throws
/// <see cref="ValidationException"/> for an invalid value.
/// </summary>
/// <param name="Origin">How a message names it: a field, a variable, or a key with its file and line.</param>
internal sealed record InputValue(string Name, string Text, Message Origin)
{
    public InputValue(string name, string text)
        : this(name, text, new FieldMessage(name))
    {
    }

    /// <summary>Its type, if it came as JSON. Typed text has none.</summary>
    public JsonValueKind? Kind { get; init; }

    public int? Line { get; init; }

    /// <summary>If set, a comma that could separate thousands is read as a decimal mark, with this warning.</summary>
    public Action<Message>? OnAmbiguousNumber { get; init; }

    public string? TextOrNull => Text == "" ? null : Text;

    /// <summary>A dashboard's widgets send everything as text, so a JSON string is read as if it were typed.</summary>
    private bool IsText => Kind is null or JsonValueKind.String;

    private string QuotedText => NameSuggester.TruncateText(Text);

    public static InputValue FromJson(JsonProperty field) => new(
        field.Name, field.Value.ValueKind == JsonValueKind.String ? field.Value.GetString()! : field.Value.GetRawText())
    { Kind = field.Value.ValueKind };

    public double GetNumber(NumberInput number) =>
        GetNumber(number.Min, number.Max, number.Unit, number.IsInteger, number.Advice);

    public double GetNumber(NumberRange range, string unit = "") => GetNumber(range.Min, range.Max, unit);

    public int GetInt32(int min, int max) => (int)GetNumber(min, max, isInteger: true);

    public double GetNumber(
        double min = double.MinValue, double max = double.MaxValue, string unit = "", bool isInteger = false,
        Message? advice = null)
    {
        if (NumberParser.DescribeAmbiguity(Text, max) is { } ambiguity && IsText)
        {
            var warn = OnAmbiguousNumber ?? throw CreateError("ambiguous-number", Origin + " " + ambiguity);
            warn(InputMessages.TakenAsDecimal(Origin, Text, NumberParser.ParseDecimal(Text), ambiguity));
        }

        var value = IsText || Kind == JsonValueKind.Number ? NumberParser.ParseDecimal(Text) : null;
        if (Kind is not null && !double.IsFinite(value ?? double.NaN))
        {
            throw CreateError("not-a-number", InputMessages.NotANumber(Origin, QuotedText));
        }

        if (value >= min && value <= max && (!isInteger || double.IsInteger(value.Value)))
        {
            return value.Value;
        }

        var unitSuffix = unit == "" ? Message.Empty : " " + Numbers.LocalizeUnit(unit);
        var message = isInteger
            ? InputMessages.IntegerOutOfRange(Origin, QuotedText, min, max, unitSuffix)
            : InputMessages.OutOfRange(Origin, QuotedText, min, max, unitSuffix);
        throw CreateError(
            "out-of-range", Message.Join(" ", message.With("unit", unit).With("whole", isInteger), advice));
    }

    public bool GetBoolean() => (IsText, Text.ToLowerInvariant()) switch
    {
        (_, "true") or (true, "yes" or "on" or "1") => true,
        (_, "false") or (true, "no" or "off" or "0") => false,
        _ => throw CreateError("not-a-flag", InputMessages.NotABoolean(Origin, QuotedText)),
    };

    public string GetString(int maxLength) => IsText && Text.Length <= maxLength
        ? Text
        : throw CreateError("too-long", InputMessages.TooLong(Origin, QuotedText, maxLength));

    public string? GetFullPath() =>
        Text.Contains('\0') ? throw CreateInvalidValueError(InputMessages.ExpectedPath)
        : Text == "" ? null
        : Path.GetFullPath(Text);

    /// <summary>One of an enum's values, in kebab-case.</summary>
    public T GetChoice<T>()
        where T : struct, Enum => GetChoice(Enum.GetValues<T>(), choice => choice.ToKebabCase());

    public T GetChoice<T>(IEnumerable<T> choices, Func<T, string> getName)
    {
        var byName = choices.ToDictionary(getName, StringComparer.OrdinalIgnoreCase);
        return byName.TryGetValue(Text, out var choice) ? choice : throw CreateError(
            "not-a-choice",
            InputMessages.NotAChoice(Origin, QuotedText, byName.Keys) + NameSuggester.GetHint(Text, byName.Keys));
    }

    /// <param name="expected">The noun phrase that follows "it must be".</param>
    public ValidationException CreateInvalidValueError(Message expected, string code = "wrong-value") =>
        CreateError(code, InputMessages.InvalidValue(Origin, QuotedText, expected));

    public ValidationException CreateError(string code, Message message) =>
        new(new ValidationError(code, message) { Field = NameSuggester.TruncateText(Name), Line = Line });
}

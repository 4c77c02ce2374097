using System.Text.Json;

namespace RigGateway;

/// <summary>The values of one request. It records which names are read, so that it can reject the others.</summary>
internal sealed class InputValues
{
    private readonly Dictionary<string, InputValue> _values = [];
    private readonly List<string> _requestedNames = [];
    private readonly Message _consumer;

    /// <param name="consumer">What takes the values, as it begins a sentence: "This command".</param>
    public InputValues(IEnumerable<InputValue> values, Message consumer)
    {
        _consumer = consumer;
        foreach (var value in values)
        {
            if (!_values.TryAdd(value.Name, value))
            {
                throw value.CreateError(
                    "given-twice", InputMessages.GivenTwice(NameSuggester.TruncateText(value.Name)));
            }
        }
    }

    /// <summary>Null if it was left out, or is JSON's null.</summary>
    public InputValue? this[string name]
    {
        get
        {
            _requestedNames.Add(name);
            return _values.GetValueOrDefault(name) is { Kind: not JsonValueKind.Null } value ? value : null;
        }
    }

    public string? GetText(InputDefinition input) => this[input.Name]?.Text;

    public bool IsSet(BooleanInput toggle) => this[toggle.Name]?.GetBoolean() ?? false;

    public T GetChoice<T>(ChoiceInput<T> choice) =>
        this[choice.Name] is { } value ? value.GetChoice(choice.Options, option => option.Word).Value
        : choice.DefaultDescription is null ? choice.Options[0].Value
        : default!;

    public double? GetNumberOrNull(NumberInput number) => this[number.Name]?.GetNumber(number);

    public double GetNumber(NumberInput number) => GetNumberOrNull(number) ?? number.Default;

    /// <summary>The first value that was never read, and the names that were read.</summary>
    public (InputValue? Value, IEnumerable<string> Known) FindUnknownField() =>
        (_values.Values.FirstOrDefault(value => !_requestedNames.Contains(value.Name)), _requestedNames.Distinct());

    /// <summary>A misspelt name would otherwise be ignored, and its default used.</summary>
    public void ThrowIfUnknownFields()
    {
        if (FindUnknownField() is ({ } unknown, var known))
        {
            var name = NameSuggester.TruncateText(unknown.Name);
            throw unknown.CreateError("unknown-field", known.Any()
                ? InputMessages.UnknownField(name, _consumer, known)
                : InputMessages.NoFields(name, _consumer).With("known", known));
        }
    }
}

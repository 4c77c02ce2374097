using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace RigGateway.Messages;

/// <summary>How a message names a field or a command.</summary>
internal enum FieldStyle
{
    /// <summary>As in a query or a JSON body: <c>pressure_unit</c>.</summary>
    Name,

    /// <summary>As on the command line: <c>--pressure-unit</c>.</summary>
    Flag,

    /// <summary>As on the page: “Pressure unit”.</summary>
    Label,
}

/// <param name="Language">A language that <see cref="MessageCatalog"/> has.</param>
internal sealed record MessageFormatter(string Language, FieldStyle FieldStyle)
{
    public static MessageFormatter Default { get; } = new(MessageCatalog.DefaultLanguage, FieldStyle.Name);

    /// <summary>Uses English if <paramref name="language"/> is null or has no catalogue.</summary>
    public static MessageFormatter Create(string? language, FieldStyle fieldStyle = FieldStyle.Name) => new(
        language is not null && MessageCatalog.HasLanguage(language) ? language : Default.Language, fieldStyle);

    [return: NotNullIfNotNull(nameof(message))]
    public string? Format(Message? message) => message switch
    {
        null => null,
        VerbatimMessage verbatim => verbatim.Text,
        NumberMessage number => LocalizeDigits(number.Digits),
        FieldMessage field => FormatField(field.Name),
        CompositeMessage composite => string.Concat(composite.Parts.Select(Format)),
        CatalogMessage entry => FormatEntry(entry),
        _ => throw new UnreachableException(),
    };

    private string FormatEntry(CatalogMessage message)
    {
        if (MessageCatalog.FindTemplate(Language, message.Id) is not { } template)
        {
            return message.Id;
        }

        var text = template.One is { } singular && message.Values?["count"] is 1.0 ? singular : template.Text;
        return MessageTemplate.Placeholder.Replace(text, match => match.Groups["field"] is { Success: true } field
            ? FormatField(field.Value)
            : FormatValue(message.Values?[match.Groups["name"].Value], match.Groups["format"].Value));
    }

    private string FormatValue(object? value, string format) => value switch
    {
        Message message => Format(message),
        string[] list => string.Join(", ", list),
        _ when format is "" or "list" => "",
        _ => Format(Numbers.Format(value as double?, format == "number" ? null : format)),
    };

    private string FormatField(string name) => FieldStyle switch
    {
        FieldStyle.Flag => InputDefinition.GetFlag(name),
        FieldStyle.Label when MessageCatalog.FindTemplate(Language, $"field.{name}") is { } label =>
            Format(CommonMessages.Label(label.Text)),
        _ => name,
    };

    /// <summary>Where the decimal mark is a comma, thousands are not grouped.</summary>
    private string LocalizeDigits(string digits) =>
        Language != Default.Language && Format(CommonMessages.DecimalMark) is not "." and var mark
            ? digits.Replace(",", "").Replace(".", mark)
            : digits;
}

using System.Text.RegularExpressions;
using RigGateway.Files.Writers;

namespace RigGateway.Host.Http;

internal static partial class Locales
{
    private static readonly InputDefinition Locale = new("locale", "The reader's language");

    // The program carries no culture data, so it lists the languages that write a decimal comma.
    private static readonly string[] DecimalCommaLanguages =
        "bg ca cs da de el es et eu fi fr gl hr hu id it lt lv nb nl pl pt ro ru sk sl sr sv tr uk vi".Split(' ');

    [GeneratedRegex(@"\A([a-z]{2,3})(-[a-z0-9]{1,8}){0,3}\z", RegexOptions.IgnoreCase)]
    private static partial Regex TagPattern { get; }

    /// <summary>
    /// The language of <c>?locale=</c>, or else the first of <c>Accept-Language</c> that has a catalogue.
    /// </summary>
    public static string? GetLanguage(this HttpRequest request) => ParseLanguage(request.Query[Locale.Name])
        ?? request.GetTypedHeaders().AcceptLanguage.OrderByDescending(tag => tag.Quality ?? 1)
            .Select(tag => ParseLanguage(tag.Value.Value)).OfType<string>().FirstOrDefault(MessageCatalog.HasLanguage);

    /// <summary>The page sends <c>Prefer: field-labels</c>, so that messages name its fields as it does.</summary>
    public static MessageFormatter GetMessageFormatter(this HttpContext context) => MessageFormatter.Create(
        context.Request.GetLanguage(),
        context.Request.Headers["Prefer"].Contains("field-labels") ? FieldStyle.Label : FieldStyle.Name);

    /// <summary>Only <c>?locale=</c> changes the dialect, since a program may read the file.</summary>
    public static CsvDialect GetCsvDialect(this IQueryCollection query) =>
        DecimalCommaLanguages.Contains(ParseLanguage(query[Locale.Name])) ? CsvDialect.DecimalComma : default;

    /// <summary>An endpoint filter that rejects a <c>?locale=</c> that is not one language tag.</summary>
    public static ValueTask<object?> ValidateLocaleAsync(
        EndpointFilterInvocationContext call, EndpointFilterDelegate next) =>
        call.HttpContext.Request.Query.TryGetValue(Locale.Name, out var tag) && ParseLanguage(tag) is null
            ? throw Locale.CreateError("bad-locale", HttpMessages.InvalidLocale)
            : next(call);

    private static string? ParseLanguage(string? tag) =>
        TagPattern.Match(tag ?? "") is { Success: true } match ? match.Groups[1].Value.ToLowerInvariant() : null;
}

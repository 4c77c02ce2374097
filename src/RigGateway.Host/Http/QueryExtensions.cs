namespace RigGateway.Host.Http;

/// <summary>
/// Reads a query as the command line reads its flags. ASP.NET's own binding would parse <c>1,5</c> as 15, and reject a
/// value without a reason.
/// </summary>
internal static class QueryExtensions
{
    /// <param name="isIncluded">Selects the names to read. The default is all but <c>locale</c>.</param>
    public static InputValues ToInputValues(this IQueryCollection query, Func<string, bool>? isIncluded = null) => new(
        from field in query
        let name = field.Key.ToLowerInvariant()
        where isIncluded?.Invoke(name) ?? name != "locale"
        from text in field.Value
        select new InputValue(name, text),
        InputMessages.ThisRoute);

    public static double? GetOptionalNumber(this IQueryCollection query, NumberInput number) =>
        query.ToInputValues(name => name == number.Name).GetNumberOrNull(number);

    public static double GetNumber(this IQueryCollection query, NumberInput number) =>
        query.GetOptionalNumber(number) ?? number.Default;
}

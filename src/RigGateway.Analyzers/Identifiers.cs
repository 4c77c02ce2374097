namespace RigGateway.Analyzers;

internal static class Identifiers
{
    public static string ToPascalCase(string name) => string.Concat(
        name.Split(['-', '_', '.', '/', '{', '}'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
}

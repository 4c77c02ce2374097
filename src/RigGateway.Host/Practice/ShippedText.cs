using System.Collections.Concurrent;

namespace RigGateway.Host.Practice;

/// <summary>
/// The practice that comes with the gateway. <c>practice.md</c> is the English one, and each translation, such as
/// <c>practice.es.md</c>, has the same blocks, rows and options in the same order.
/// </summary>
internal static class ShippedText
{
    private static readonly ConcurrentDictionary<string, Exercise> Exercises = new();

    /// <param name="language">A language tag. One with no translation gets the English text.</param>
    public static byte[] ReadBytes(string? language = null)
    {
        using var resource = typeof(ShippedText).Assembly.GetManifestResourceStream(GetResourceName(language))!;
        return new BinaryReader(resource).ReadBytes((int)resource.Length);
    }

    /// <inheritdoc cref="ReadBytes"/>
    public static Exercise GetExercise(string? language = null) => Exercises.GetOrAdd(
        GetResourceName(language),
        _ => ExerciseReader.ReadExercise(PracticeFile.DecodeText(ReadBytes(language)), shipped: null));

    public static IEnumerable<string> GetTranslationLanguages() =>
        typeof(ShippedText).Assembly.GetManifestResourceNames()
            .Select(name => name.Split('.') is ["practice", var language, "md"] ? language : null).OfType<string>();

    private static string GetResourceName(string? language) =>
        $"practice.{language?.Split('-')[0].ToLowerInvariant()}.md" is var name
        && typeof(ShippedText).Assembly.GetManifestResourceNames().Contains(name)
            ? name
            : PracticeFile.Name;
}

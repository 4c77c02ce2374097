using System.Text.RegularExpressions;

namespace RigGateway.Files.Tables;

/// <summary>
/// The time that a serial monitor puts before each line that arrives: <c>12:01:02.345 -&gt; </c> or
/// <c>[12:01:02.345] </c>.
/// </summary>
internal static partial class ArrivalTimestamp
{
    public const string Name = "Received";

    /// <summary>The lengths of the clock time that begins a line, and of the whole stamp. Zero for none.</summary>
    public static (int Clock, int Whole) MeasurePrefix(ReadOnlySpan<char> line)
    {
        foreach (var match in Pattern.EnumerateMatches(line))
        {
            return (line[..match.Length].TrimEnd("-> ").Length, match.Length);
        }

        return default;
    }

    [GeneratedRegex(
        @"^(\[[0-9][-/.0-9T ]{0,22}:[0-9:.]{2,20}\] +(?![ ,;|\t])|[0-9][-/.0-9T ]{0,22}:[0-9:.]{2,20} ?-?> *)")]
    private static partial Regex Pattern { get; }
}

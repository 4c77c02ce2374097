using System.Globalization;
using System.Text.RegularExpressions;

namespace RigGateway.Files.Tables;

/// <summary>
/// A date as a logger writes it. Only the days between two dates matter, so 01/02 need not be resolved: of the readings
/// that fit both dates, the one that puts them nearest is taken.
/// </summary>
internal sealed partial class CalendarDate
{
    private static readonly string[] Formats =
    [
        "yyyy/M/d", "d/M/yyyy", "M/d/yyyy", "yy/M/d", "d/M/yy", "M/d/yy", "yyyy/MMM/d", "d/MMM/yyyy", "d/MMM/yy",
        "MMM/d/yyyy", "MMMM/d/yyyy",
    ];

    // The day number under each of the formats, or null where that format does not fit.
    private readonly int?[] _dayNumbers;

    private CalendarDate(string text)
    {
        Text = text;
        var normalized = Separator.Replace(text, "/");
        _dayNumbers = Array.ConvertAll(Formats, format =>
            DateOnly.TryParseExact(normalized, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
                ? date.DayNumber
                : (int?)null);
    }

    public string Text { get; }

    [GeneratedRegex(
        @"(?<![0-9:.,])([0-9]{1,4}(?<mark>[-/. ])([0-9]{1,2}|[a-z]{3})\k<mark>[0-9]{1,4}"
        + "|[a-z]{3,9} [0-9]{1,2},? [0-9]{4})(?![0-9:])", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern { get; }

    [GeneratedRegex("[-/., ]+")]
    private static partial Regex Separator { get; }

    public static CalendarDate? FindInCell(ReadOnlySpan<char> cell, CalendarDate? previous = null)
    {
        foreach (var match in Pattern.EnumerateMatches(cell))
        {
            var text = cell.Slice(match.Index, match.Length);
            if (previous is not null && text.SequenceEqual(previous.Text))
            {
                return previous;
            }

            var date = new CalendarDate(text.ToString());
            return date._dayNumbers.Any(day => day is not null) ? date : null;
        }

        return null;
    }

    /// <summary>Returns null if no format fits both dates.</summary>
    public int? GetDaysUntil(CalendarDate later) =>
        later._dayNumbers.Zip(_dayNumbers, (to, from) => to - from).Where(days => days is not null)
            .MinBy(days => Math.Abs(days!.Value));
}

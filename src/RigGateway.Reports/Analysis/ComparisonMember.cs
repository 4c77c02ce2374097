using System.Globalization;

namespace RigGateway.Reports.Analysis;

/// <summary>A member of a condition: <c>run.csv</c>, or <c>run.csv@10..40</c> with either time optional.</summary>
/// <param name="Source">A file, two files joined by '+', a recording's id or an upload's number.</param>
/// <param name="RangeSuffix">The text from the '@' on, or empty.</param>
/// <param name="Parameters">Those of its file alone.</param>
internal sealed record ComparisonMember(
    string Source, string RangeSuffix = "", double? From = null, double? To = null, FileParameters? Parameters = null)
{
    public string Text => Source + RangeSuffix;

    public string[] GetPaths() => Path.Exists(Source) ? [Source] : Source.Split('+');

    /// <summary>A suffix after the last '@' that is not a range is part of the file name.</summary>
    public static ComparisonMember Parse(string text)
    {
        var index = text.LastIndexOf('@');
        return index > 0 && text[(index + 1)..].Split("..") is [var left, var right]
            && TryParseTime(left, out var from) && TryParseTime(right, out var to)
            ? new ComparisonMember(text[..index], text[index..], from, to)
            : new ComparisonMember(text);
    }

    private static bool TryParseTime(string text, out double? seconds)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        seconds = isNumber && double.IsFinite(value) ? value : null;
        return text == "" || seconds is not null;
    }
}

using System.Text.RegularExpressions;

namespace RigGateway.Files.Tables;

/// <summary>
/// The lines above a table that state its rate (<c>Sample rate: 1 kHz</c>), list its names or units
/// (<c>Units: s, mmHg</c>), or describe one channel (<c>CH1: Aortic pressure (kPa)</c>).
/// </summary>
internal static partial class PreambleParser
{
    private const int MaxLineLength = 1000;
    private const string Start = @"^[\s#%/;*""]*";
    private const string Gap = @"[\s:=,;|""]";
    private const string Number =
        @"(?<number>(?>[0-9]{1,3}([ ,]000)+|[0-9]*[.,]?[0-9]+(e[-+]?[0-9]+)?))(?![ ,.]?[0-9])";
    private const string Hertz = @"(?<unit>k?hz|k?sa?/s|k?sps|samples ?(/|per) ?s(ec|econd)?|muestras/s)\b";
    private const string Seconds = @"(?<unit>[muµ]?s|[mu]?sec|(milli|micro)?seconds)\b";
    private const string Channel = @"(?<kind>ch(an|annel)?|canal|signal|col(umna?)?)[ _#.]*(?<number>[0-9]{1,3})";
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    public static bool IsStatement(string line) => line.Length <= MaxLineLength
        && (ParseInterval(line) is not null || ChannelLine.IsMatch(line) || ParseUnits(line) is not []
            || ParseNames(line) is not []);

    /// <summary>Adds what the lines state to whatever the rows of names and units leave open.</summary>
    /// <param name="width">The number of columns.</param>
    public static TableHeader CompleteHeader(TableHeader heading, List<string> lines, int width)
    {
        lines = lines.FindAll(IsStatement);
        width = Math.Max(width, heading.Names.Length);
        string[] PadCells(string[] cells) => [.. cells, .. Enumerable.Repeat("", Math.Max(0, width - cells.Length))];
        var (names, units) = (PadCells(heading.Names), PadCells(heading.Units));

        // A list may leave out the first column, which holds the time.
        void FillCells(string[] cells, Func<string, string[]> parseList, Func<string, bool> isUnset)
        {
            var list = lines.Select(parseList)
                .LastOrDefault(item => item is not [] && width - item.Length is 0 or 1) ?? [];
            foreach (var (index, cell) in list.Index())
            {
                var column = width - list.Length + index;
                cells[column] = isUnset(cells[column]) ? cell : cells[column];
            }
        }

        FillCells(names, ParseNames, name => name == "" || Numbered.IsMatch(name));
        FillCells(units, ParseUnits, unit => unit == "");
        var channels = lines.Select(line => ChannelLine.Match(line)).Where(match => match.Success).ToList();
        foreach (var channel in channels)
        {
            var (column, text) =
                (FindColumnIndex(channel, channels, heading.Names, width), channel.Groups["text"].Value);
            text = text.Trim(' ', '\t', ',', ';', '"');
            if (column >= 0 && column < width)
            {
                var last = text.Split([',', ';', '\t'], StringSplitOptions.TrimEntries)[^1];
                var isUnit = channel.Groups["units"].Success || Unit.FindUnit(text) is not null;
                units[column] = isUnit || Unit.FindUnit(last) is not null ? last : units[column];
                names[column] = isUnit ? names[column] : text;
            }
        }

        return heading with
        {
            Names = names.SequenceEqual(PadCells(heading.Names)) ? heading.Names : names,
            Units = units,
            Interval = lines.Select(ParseInterval).OfType<double>().Distinct().ToList() is [var only] ? only : null,
        };
    }

    /// <summary>
    /// The column that bears a channel's number. With no row of names, the channels are the last columns.
    /// </summary>
    private static int FindColumnIndex(Match channel, List<Match> all, string[] names, int width)
    {
        static int GetChannelNumber(Match match) => match.Success ? int.Parse(match.Groups["number"].ValueSpan) : -1;
        return names is not []
            ? Array.FindIndex(names, name => GetChannelNumber(Numbered.Match(name)) == GetChannelNumber(channel))
            : channel.Groups["kind"].Value.StartsWith("col", StringComparison.OrdinalIgnoreCase)
                ? GetChannelNumber(channel) - Math.Min(1, all.Min(GetChannelNumber))
            : width - 1 - all.Select(GetChannelNumber).Distinct().Count(number => number > GetChannelNumber(channel));
    }

    /// <summary>The seconds between samples that a line states.</summary>
    public static double? ParseInterval(string line)
    {
        var rate = RateLine.Match(line);
        var parts = (rate.Success ? rate : StepLine.Match(line)).Groups;
        var (number, unit) = (parts["number"].Value, parts["unit"].Value);
        var grouped = rate.Success && !unit.StartsWith('k') && number is [not '0', .., ',' or ' ', '0', '0', '0'];
        var value = NumberParser.ParseDecimal(grouped ? string.Concat(number.Where(char.IsAsciiDigit)) : number);
        var seconds = rate.Success
            ? 1 / (unit is ['k' or 'K', ..] ? 1000 * value : value)
            : value * Unit.FindUnit(unit)?.Factor;
        return 1 / seconds is >= FileLimits.MinRateHz and <= FileLimits.MaxRateHz ? seconds : null;
    }

    private static string[] ParseNames(string line) =>
        ParseList(NamesLine.Match(line)) is var names && !names.Any(CellParser.IsNumber) ? names : [];

    private static string[] ParseUnits(string line) =>
        ParseList(UnitsLine.Match(line)) is var units && TableHeader.IsUnits(units) ? units : [];

    private static string[] ParseList(Match line)
    {
        var text = line.Groups["list"].Value.Trim().TrimEnd(',', ';');
        char[] separators = text.AsSpan().ContainsAny(",;|\t") ? [',', ';', '|', '\t'] : [' '];
        return text == "" ? [] : [.. text.Split(separators).Select(cell => cell.Trim(' ', '"', '\''))];
    }

    [GeneratedRegex(
        @"(\b(sampl(e|ing)|scan|acquisition|data)[ _]?(rate|freq(uency)?)|\b(frecuencia|tasa) de muestreo|\bfs\b)"
        + $@"([ _]?[(\[]?{Hertz}[)\]]?)?{Gap}+{Number}({Gap}*{Hertz}|(?! ?\p{{L}}))"
        + $@"|({Start}rate{Gap}+|\bsampled at ){Number}{Gap}*{Hertz}"
        + $@"|{Start}rate[ _]?[(\[]?{Hertz}[)\]]?{Gap}+{Number}"

        // A bare frequency below 20 Hz is more likely the pump's.
        + $@"|{Start}frequency{Gap}+(?=[2-9][0-9]|[0-9]{{3}}){Number}{Gap}*{Hertz}"
        + $@"|(?<![0-9.,]){Number} ?(?<unit>samples ?(/|per) ?s)",
        Options)]
    private static partial Regex RateLine { get; }

    [GeneratedRegex(
        $@"(\b(sampl(e|ing)[ _]?(interval|period|time)|time[ _]?step|delta[ _]?t|dt|(intervalo|periodo) de muestreo)"
        + $@"|{Start}interval)([ _]?[(\[]?{Seconds}[)\]]?{Gap}+{Number}|{Gap}+{Number}{Gap}*{Seconds})"
        + $@"|{Number} ?{Seconds} ?/ ?sample",
        Options)]
    private static partial Regex StepLine { get; }

    [GeneratedRegex(
        $@"{Start}(((channel|column|signal)[ _]?)?(names?|titles?|labels?)|columns|channels|signals|fields"
        + @"|nombres|columnas|canales) *([:=][,;\t]?|(?<=s)[,;\t])(?<list>.*[,;|\t ].*)",
        Options)]
    private static partial Regex NamesLine { get; }

    [GeneratedRegex($@"{Start}((channel|column)[ _]?)?(units?|unidad(es)?) *([:=][,;\t]?|[,;\t ])(?<list>.+)", Options)]
    private static partial Regex UnitsLine { get; }

    [GeneratedRegex(
        $@"{Start}{Channel}[ _]*(name|label|title|(?<units>units?|unidad))? *[:=]"
        + @"(?<text>(?!.*\bch(annel)? ?[0-9]).*\p{L}.*)",
        Options)]
    private static partial Regex ChannelLine { get; }

    [GeneratedRegex($"^{Channel}$", Options)]
    private static partial Regex Numbered { get; }
}

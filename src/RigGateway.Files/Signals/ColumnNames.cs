using System.Text.RegularExpressions;
using RigGateway.Files.Recordings;
using RigGateway.Files.Tables;

namespace RigGateway.Files.Signals;

/// <summary>What a column's heading says about its quantity and unit, in English or Spanish.</summary>
internal static partial class ColumnNames
{
    public static Quantity? GetQuantity(Column column) =>
        HasName(column, ExportedColumns.Model) || HasName(column, ExportedColumns.ProbeAtOutflow) ? null
        : ExportMetadata.IsHeading(column.Name) ? null
        : column.Style.IsClock ? Quantity.Time
        : Breath.IsMatch(NormalizeName(column.Name)) ? null
        : GetUnit(column) is { Quantity: not Quantity.Time } unit ? unit.Quantity
        : IsTimeColumn(column) ? Quantity.Time
        : GetQuantity(column.Name) ?? GetUnit(column)?.Quantity;

    public static Quantity? GetQuantity(string name) => NormalizeName(name) switch
    {
        var words when PressureWords.IsMatch(words) => Quantity.Pressure,
        var words when FlowWords.IsMatch(words) => Quantity.Flow,
        var words when TimeWords.IsMatch(words) => Quantity.Time,
        _ => null,
    };

    /// <summary>The unit stated for the column, or else the one that ends its name, as in <c>flow_mL_s</c>.</summary>
    public static Unit? GetUnit(Column column)
    {
        // A column called PA or P_a holds the arterial pressure, and says nothing of pascals.
        var words = NormalizeName(column.Name) is "pa" or "p a" ? [] : WordStarts.Split(column.Name);
        return Unit.FindUnit(column.Unit)
            ?? words.Select((_, first) => Unit.FindUnit(string.Concat(words[first..])))
                .FirstOrDefault(unit => unit is not null)
            ?? words.Select(word => Unit.FindUnit(word, Quantity.Pressure))
                .FirstOrDefault(unit => unit?.Symbol is "mmHg" or "kPa")
            ?? FindInnerUnit(words);
    }

    /// <summary>Whether a pressure's name or unit says that it is counted from vacuum.</summary>
    public static bool IsAbsolute(Column column) => Absolute.IsMatch(NormalizeName($"{column.Name} {column.Unit}"));

    public static IEnumerable<Unit> FindUnits(string text) =>
        MentionedUnit.Matches(text).Select(match => Unit.FindUnit(match.Value)).OfType<Unit>().Distinct();

    public static bool HasName(Column column, string name) =>
        NormalizeName(name) is not "" and var words && NormalizeName(column.Name) == words;

    public static bool IsVentricle(Column column) =>
        GetQuantity(column) == Quantity.Pressure && IsVentricle(column.Name);

    public static bool IsVentricle(string name) => VentricleWords.IsMatch(NormalizeName(name));

    /// <summary>Whether a pressure's name puts it anywhere but in the artery next to the pump.</summary>
    public static bool IsOtherSite(Column column) =>
        IsVentricle(column) || ElsewhereWords.IsMatch(NormalizeName(column.Name));

    /// <summary>Whether a signal's own name marks it, as <c>simulated_pressure_mmHg</c> does.</summary>
    public static bool IsSimulated(Column column) =>
        NormalizeName(column.Name).Split(' ').Contains(ExportedColumns.Simulated);

    /// <summary>Whether a column's name is the given one with a unit after it.</summary>
    public static bool HasNameWithUnit(Column column, string name) =>
        NormalizeName(name) is not "" and var words
            && NormalizeName(column.Name).StartsWith($"{words} ", StringComparison.Ordinal)
        && (Unit.FindUnit(NormalizeName(column.Name)[words.Length..]) is not null
            || NormalizeName(column.Name) == NormalizeName($"{name} {column.Unit}"));

    /// <summary>A unit that more words follow, as in <c>flow_L_min_aortic</c>. MPA is an artery there.</summary>
    private static Unit? FindInnerUnit(string[] words) => Enumerable.Range(1, Math.Clamp(words.Length - 1, 0, 8))
        .SelectMany(_ => (int[])[3, 2, 1], (first, count) =>
            Unit.NormalizeSpelling(string.Concat(words.Skip(first).Take(count))))
        .Where(text => text is { Length: > 2 } and not ("mpa" or "atm"))
        .Select(text => Unit.FindUnit(text)).FirstOrDefault(unit => unit is { Quantity: not Quantity.Time });

    /// <summary>Whether it is one signal's time, such as <c>time_flow</c> or <c>t2</c>, and increases.</summary>
    private static bool IsTimeColumn(Column column) =>
        column.IsIncreasing && OwnTimeWords.IsMatch(NormalizeName(column.Name));

    private static string NormalizeName(string name)
    {
        const string Accented = "áéíóúãçñ", Plain = "aeiouacn";
        var letters = name.ToLowerInvariant().Where(character => character is < '\u0300' or > '\u036F')
            .Select(character =>
            Accented.IndexOf(character) is >= 0 and var index ? Plain[index] : char.IsLetterOrDigit(character)
                ? character
            : ' ');
        return string.Join(' ', string.Concat(letters).Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    [GeneratedRegex(
        @"pressure|presion|pressao|^(p|pa|pao|pin|press?|abp|ibp|bp|art|aop|cuff|manguito)\d*\b"
        + @"|^([lr]vp|p[lr]v)\d*\b|^([lr]v|(left |right )?ventricle|ventriculo)$|\b(abp|ibp|art)\d*$")]
    private static partial Regex PressureWords { get; }

    [GeneratedRegex(@"ventric|\b([lr]vp?|p[lr]v|[lr]v ?press(ure)?|pv[id])\d*\b")]
    private static partial Regex VentricleWords { get; }

    [GeneratedRegex(@"atri(al|um)|auricul|veno|distal|periph|perif|ambient|baro|\b([lr]ap?|cvp|pap|icp|p ?atm)\d*\b")]
    private static partial Regex ElsewhereWords { get; }

    [GeneratedRegex(@"airway|\b(air ?flow|nasal|paw|resp(iratory)? flow)\b")]
    private static partial Regex Breath { get; }

    [GeneratedRegex(@"\b(abs|absolut[eao]|psia|bara|kpaa)\b")]
    private static partial Regex Absolute { get; }

    [GeneratedRegex(
        @"^t[pq]?\d*\b|^(time|tiempo)|(time|timestamp|tiempo| t)( ?\d+)?( [mu]?s| sec| min)?$(?<!^[pq] t.*)")]
    private static partial Regex OwnTimeWords { get; }

    [GeneratedRegex(@"flow|flujo|caudal|^(q|qao|qin|qout|aoq)\d*\b")]
    private static partial Regex FlowWords { get; }

    [GeneratedRegex(@"time|tiempo|^(t|ts|hora|elapsed|x value)\b")]
    private static partial Regex TimeWords { get; }

    [GeneratedRegex(@"[^\p{L}\p{N}]+|(?<=^(?i:time|tiempo|pressure|presi[oó]n|flow|flujo|caudal))(?=\p{Lu})")]
    private static partial Regex WordStarts { get; }

    [GeneratedRegex(
        @"\b((mm|cm|in) ?(Hg|H[2₂]O)|[kh]Pa|(?-i:Pa)|dyn/cm\^?[2²]|mbar|psig?|torr|gp[hm]|lp[hm]"
        + @"|([muµ]?L|c?m\^?[3³]|cc|gal)/(s|sec|min|hr?))(?![\w/])",
        RegexOptions.IgnoreCase)]
    private static partial Regex MentionedUnit { get; }
}

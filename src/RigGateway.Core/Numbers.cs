using System.Globalization;

namespace RigGateway;

/// <summary>Rounds and formats numbers. An unknown number is formatted as <see cref="Unknown"/>.</summary>
internal static class Numbers
{
    public static NumberMessage Unknown { get; } = new("–");

    /// <summary>The result is never negative zero.</summary>
    public static double RoundToFigures(this double value, int figures) =>
        double.Parse(Format(value, $"G{figures}").Digits, CultureInfo.InvariantCulture) + 0.0;

    /// <summary>The result is never negative zero, and is NaN for null.</summary>
    public static double RoundToDecimals(this double? value, int decimals) =>
        (value ?? double.NaN).RoundToDecimals(decimals);

    public static double RoundToDecimals(this double value, int decimals) => Math.Round(value, decimals) + 0.0;

    /// <summary>
    /// <paramref name="defaultCount"/>, or up to nine where a small value needs them for three figures.
    /// </summary>
    public static int GetDecimalCount(double value, int defaultCount) =>
        double.IsNormal(value) ? Math.Clamp(2 - GetExponent(value), defaultCount, 9) : defaultCount;

    /// <param name="format">A numeric format of .NET. The default is the shortest form.</param>
    public static NumberMessage Format(double? value, string? format = null) =>
        value is { } known ? new(known.ToString(format, CultureInfo.InvariantCulture)) : Unknown;

    public static NumberMessage FormatFixed(double? value, int decimals) =>
        value.RoundToDecimals(decimals) is var known && double.IsFinite(known) ? Format(known, $"F{decimals}")
            : Unknown;

    public static NumberMessage FormatSigned(double? value, int decimals) =>
        new((value.RoundToDecimals(decimals) > 0 ? "+" : "") + FormatFixed(value, decimals).Digits);

    /// <summary>Trailing zeros are kept.</summary>
    public static NumberMessage FormatSignificant(double? value, int figures = 3) => value switch
    {
        null or 0 or double.NaN => FormatFixed(value, 0),
        { } known when Math.Abs(known) is < 1e-4 or >= 1e6 => Format(known, $"0.{new string('0', figures - 1)}e0"),
        { } known => FormatFixed(known, Math.Max(0, figures - 1 - GetExponent(known.RoundToFigures(figures)))),
    };

    /// <summary>A value and its error to three figures, or to four where the error would otherwise be zero.</summary>
    public static NumberMessage FormatWithError(double? value, double? error)
    {
        if (value is not { } known || error is not { } spread || !double.IsFinite(spread))
        {
            return FormatSignificant(value);
        }

        if (known == 0 || FormatSignificant(known).Digits.Contains('e'))
        {
            return new($"{FormatSignificant(known).Digits} ± {FormatSignificant(spread, 2).Digits}");
        }

        var decimals = Math.Max(0, 2 - GetExponent(known));
        decimals += Math.Round(spread, decimals) == 0 ? 1 : 0;
        return new($"{FormatFixed(known, decimals).Digits} ± {FormatFixed(spread, decimals).Digits}");
    }

    /// <summary>Of the units' symbols, only that of beats a minute differs between languages.</summary>
    public static Message LocalizeUnit(string unit) => unit == "bpm" ? CommonMessages.Bpm : new VerbatimMessage(unit);

    private static int GetExponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));
}

namespace RigGateway;

internal enum ChannelQuantity
{
    /// <summary>In mmHg.</summary>
    Pressure,

    /// <summary>In mL/s.</summary>
    Flow,

    Other,
}

/// <summary>One named signal that is measured, as it is published and stored.</summary>
/// <param name="Board">The name of the board that gives it. Channels of one board share a clock.</param>
/// <param name="DistanceM">How far downstream of <c>pressure</c> a second pressure is measured.</param>
internal sealed record Channel(
    string Name, ChannelQuantity Quantity, string Unit, string Board, double? DistanceM = null)
{
    /// <summary>The names of the two that the beats and the twin use.</summary>
    public const string Pressure = "pressure", Flow = "flow";

    /// <summary>The names of the signals that the twin derives, which no channel may take.</summary>
    public const string Model = "model", Inflow = "inflow", Volume = "volume";

    public const int MaxCount = 8, MaxNameLength = 24, MaxUnitLength = 16;

    /// <summary>
    /// Its heading in an export, such as <c>distal_mmHg</c>, in the ASCII that every spreadsheet opens.
    /// </summary>
    public string Column => string.Concat(
        $"{Name}_{Unit}".Replace("°", "deg").Replace("%", "percent").Replace('µ', 'u').Replace('μ', 'u')
            .Select(character => char.IsAsciiLetterOrDigit(character) ? character : '_'))[..^(Unit == "" ? 1 : 0)];

    public static Channel CreatePressure(string name, string board) =>
        new(name, ChannelQuantity.Pressure, "mmHg", board);

    public static Channel CreateFlow(string name, string board) => new(name, ChannelQuantity.Flow, "mL/s", board);

    public static bool IsDerived(string name) => name is Model or Inflow or Volume;

    /// <summary>Whether a name is one that a rig has beyond the usual two and the twin's.</summary>
    public static bool IsExtra(string name) => name is not (Pressure or Flow) && !IsDerived(name);

    /// <summary>
    /// Such a name is safe in a topic, a file's name and a heading. Boards' names keep the same rule.
    /// </summary>
    public static bool IsValidName(string text) => text.Length is >= 1 and <= MaxNameLength
        && text.All(
            character => char.IsAsciiLetterLower(character) || char.IsAsciiDigit(character) || character == '_');
}

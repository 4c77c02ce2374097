namespace RigGateway.Device.Boards.Lines;

/// <summary>Any device that prints lines of numbers, such as an Arduino.</summary>
internal sealed record LinesBoard(string Name) : Board(Name)
{
    private static readonly Dictionary<string, double> SecondsByUnit =
        new() { ["ms"] = 1e-3, ["us"] = 1e-6, ["s"] = 1 };

    public override string Kind => "lines";

    public override bool HasUniqueFormat => false;

    public override bool HasClockPerChannel =>
        Time is null && Channels.All(channel => !LinesDecoder.IsFieldNumber(channel.Field ?? "1"));

    public override bool CanPrintOutliers => true;

    /// <summary>Whether it is a detection probe for any board of its kind, whose fields are not known yet.</summary>
    public bool IsProbe { get; init; }

    /// <summary>The field that holds the board's own clock, and the seconds in one unit of it.</summary>
    public (string Field, double Seconds)? Time { get; init; }

    public override Board WithSettings(InputValues keys)
    {
        var board = (LinesBoard)WithPortSettings(keys, hasControlLines: true);
        var (field, unit) = (keys["time_field"], keys["time_unit"]);
        return field is not null
            ? board with
            {
                Time =
                (ParseField(field), SecondsByUnit[unit?.GetChoice(SecondsByUnit.Keys, name => name) ?? "ms"])
            }
            : unit is null ? board
            : throw unit.CreateError("missing", SettingsMessages.NoTimeField(unit.Origin));
    }

    public override string ParseField(InputValue field) =>
        field.Text is [>= '0' and <= '9' or '-' or '+' or '.', ..]
            ? $"{field.GetInt32(1, NumberLineDecoder.MaxFieldCount)}"
        : field.Text.Length is >= 1 and <= NumberLine.MaxLabelLength
            && !field.Text.AsSpan().ContainsAny(NumberLine.LabelTerminators)
            ? field.Text
            : throw field.CreateInvalidValueError(SettingsMessages.ExpectedField(NumberLine.MaxLabelLength));

    public override IBoardDecoder CreateDecoder() => IsProbe
        ? new LinesProbeDecoder()
        : new LinesDecoder([.. Channels.Select(channel => channel.Field ?? "1")], Time, Channels);
}

namespace RigGateway.Device.Boards.Lines;

/// <summary>Reads lines of numbers. Banners and debugging lines are counted and skipped.</summary>
/// <param name="fields">The fields to read, each a number from 1 or a label.</param>
/// <param name="time">The field of the board's own clock, and the seconds in one unit of it.</param>
/// <param name="channels">The channel of each field, for its unit and quantity; null to read bare values.</param>
internal sealed class LinesDecoder(
    string[] fields, (string Field, double Seconds)? time = null, IReadOnlyList<BoardChannel>? channels = null)
    : NumberLineDecoder, IBoardDecoder
{
    private const double MinReorderingJumpMmHg = 15;

    private readonly BoardClock? _boardClock = time is { } clock ? new BoardClock(clock.Seconds) : null;
    private readonly bool _usesFieldNumbers = fields.Append(time?.Field).Any(IsFieldNumber);
    private readonly (string Symbol, double Factor)[] _units = [.. fields.Select(_ => ("", 1.0))];
    private readonly Message[] _missingProblems = [.. fields.Select(name => SensorMessages.NoNumber(name))];

    private LineLayout _layout = new(
    [..
        from channel in channels ?? []
        where channel.Channel.Quantity == ChannelQuantity.Pressure && IsFieldNumber(channel.Field)
        select (int.Parse(channel.Field!) - 1, MinReorderingJumpMmHg / Math.Abs(
            channel.Scale * channel.InputUnit.Factor))
    ]);

    /// <summary>For each field, the label of the time at which it was measured, if that is not the line's.</summary>
    public string[]? FieldTimeLabels { get; init; }

    public Message? LayoutChange => _layout.Change;

    public static bool IsFieldNumber(string? field) => field is [>= '0' and <= '9', ..];

    public void InheritLayout(IBoardDecoder previous) => _layout = ((LinesDecoder)previous)._layout;

    protected override Reading? ReadFields(NumberLine line)
    {
        var (reading, foundCount) = (new Reading(new double[fields.Length]), 0);
        for (var i = 0; i < fields.Length; i++)
        {
            var index = line.IndexOf(fields[i]);
            if (index < 0)
            {
                reading.Values[i] = double.NaN;
                reading = reading with { Problem = _missingProblems[i], AbsentMask = reading.AbsentMask | 1 << i };
                continue;
            }

            foundCount++;
            if (double.IsNaN(reading.Values[i] = line[index] * GetUnitFactor(i, line.GetUnit(index))))
            {
                reading = reading with { Problem = DescribeGap(i) };
            }
        }

        var hasLayout = !_usesFieldNumbers || _layout.MatchLine(line, hasField: foundCount > 0);
        if (foundCount == 0)
        {
            return RejectLine(SensorMessages.NoField(line.Count, fields[0]));
        }

        if (!hasLayout)
        {
            return _layout.IsKnown
                ? RejectLine(_layout.Change ?? SensorMessages.OtherLayout(line.Count, _layout.FieldCount))
                : null;
        }

        return _boardClock is null ? reading : ApplyBoardTime(line, reading, _boardClock, time!.Value.Field);
    }

    private double GetUnitFactor(int fieldIndex, ReadOnlySpan<char> unit)
    {
        if (!unit.SequenceEqual(_units[fieldIndex].Symbol))
        {
            var symbol = unit.ToString();
            _units[fieldIndex] = (symbol, channels?[fieldIndex].PrintedUnitConverter?.Invoke(symbol) ?? 1);
        }

        return _units[fieldIndex].Factor;
    }

    private Message DescribeGap(int fieldIndex) => double.IsNaN(_units[fieldIndex].Factor)
        ? SensorMessages.OtherUnit(
            fields[fieldIndex], RawRow.ToPrintable(_units[fieldIndex].Symbol), channels![fieldIndex].InputUnit.Symbol)
        : _missingProblems[fieldIndex];

    private Reading? ApplyBoardTime(NumberLine line, Reading reading, BoardClock clock, string field)
    {
        if (line.IndexOf(field) is not (>= 0 and var index) || double.IsNaN(line[index]))
        {
            return RejectLine(SensorMessages.NoTime(field));
        }

        var isFirst = !clock.HasStarted;
        return clock.AdvanceTo(line[index]) is var (seconds, isMeasured)
            ? reading with { Step = seconds, HasBoardTime = isMeasured, DelaysSeconds = GetDelays(line, line[index]) }
            : isFirst ? null
            : RejectLine(SensorMessages.TimeNotAdvancing(field));
    }

    private double[]? GetDelays(NumberLine line, double lineTime) => FieldTimeLabels?.Select(label =>
        line.IndexOf(label) is >= 0 and var index && (line[index] - lineTime) * time!.Value.Seconds is > 0 and < 1
            and var seconds
            ? seconds
            : 0).ToArray();
}

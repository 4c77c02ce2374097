using System.Text;
using System.Text.RegularExpressions;
using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Lines;
using RigGateway.Device.Sensors;
using RigGateway.Files.Tables;
using RigGateway.Rig.Replay;

namespace RigGateway.Host.Doctor;

internal static partial class UnknownBoard
{
    /// <summary>No configured board can have this name.</summary>
    public const string Name = "unknown";

    private const string FullScaleHint =
        "# Set full_scale to the most that the sensor can read, in this unit, so that its saturation stops the pump.\n"
        + "#full_scale =\n";

    public static IEnumerable<Board> Probes => BoardKinds.CreateAll(Name).Where(board => board.Port is null)
        .Select(board => board is LinesBoard lines ? lines with { IsProbe = true } : board)
        .Select(board => board.WithChannels([new BoardChannel(new Channel(Name, ChannelQuantity.Other, "", Name))]));

    /// <param name="missingChannels">The default channels that no configured board was detected for.</param>
    public static CheckResult DescribeBoard(
        string port, Board probe, IReadOnlyList<PortRead> reads, HardwareConfiguration hardware,
        IReadOnlyList<string> missingChannels)
    {
        var name = Enumerable.Range(1, HardwareConfiguration.MaxBoards + 1).Select(number => $"board{number}")
            .First(unused => hardware.FindBoard(unused) is null);
        var text = new StringBuilder(
            $"[board {name}]\nkind = {probe.Kind}\nport = {port}\nbaud = {reads[^1].BaudRate}\n");
        var fields = probe is LinesBoard ? PrintedField.FromReads(reads) : [];
        if (fields is [{ IsInterleaved: true } interleaved])
        {
            return CheckResult.CreateFailure(
                port, DoctorMessages.InterleavedBoard(reads[^1].BaudRate), DoctorMessages.LabelValues) with
            {
                Raw = [new RawRow($"field {interleaved.Key}", interleaved.Summary)],
            };
        }

        if (fields.Find(field => field.IsInEveryLine && field.TimeUnit is not null) is { } clock)
        {
            text.Append($"time_field = {clock.Key}\ntime_unit = {clock.TimeUnit}\n");
        }

        var unused = fields.FindAll(field => field.TimeUnit is null);
        if (missingChannels.Contains(Channel.Pressure)
            && (TakeField(unused, Quantity.Pressure) ?? TakeFirstField(unused)) is { } pressure)
        {
            text.Append(
                FormatSection(Channel.Pressure, name, pressure, FormatUnitSetting(pressure, Quantity.Pressure)));
            text.Append(FullScaleHint);
        }

        // A board that prints both has its flow after its pressure, as a rule.
        if (!missingChannels.Contains(Channel.Pressure) && unused.Count(field => field.IsPulsatile) > 1)
        {
            unused.Reverse();
        }

        if (missingChannels.Contains(Channel.Flow) && fields.Count > 0)
        {
            text.Append(TakeField(unused, Quantity.Flow) is { } flow
                ? FormatSection(Channel.Flow, name, flow, FormatUnitSetting(flow, Quantity.Flow))
                : "\n[channel flow]\nboard = none\n");
        }

        foreach (var other in unused.Take(Channel.MaxCount - Math.Max(2, hardware.Channels.Count)))
        {
            text.Append(FormatSection($"{name}_{other.Number}", name, other, "quantity = other"));
        }

        if (fields.Count == 0)
        {
            var quantity = probe.GetUnit(ChannelQuantity.Flow) is null ? Channel.Pressure : Channel.Flow;
            text.Append(
                $"\n[channel {(missingChannels.Contains(quantity) ? quantity : name)}]\n"
                + $"board = {name}\nquantity = {quantity}\n");
            text.Append(quantity == Channel.Pressure ? FullScaleHint : "");
        }

        return CheckResult.CreateNote(
            port, DoctorMessages.UnconfiguredBoard(probe.Kind, reads[^1].BaudRate), DoctorMessages.AddSections) with
        {
            Raw = [.. probe.DescribeRawBytes([.. reads.SelectMany(read => read.Bytes)]).Select(
                row => row with { Meaning = "" })
                .TakeLast(2), .. fields.Select(field => new RawRow($"field {field.Key}", field.Summary))],
            Settings = text.ToString(),
        };
    }

    private static string FormatSection(string channel, string board, PrintedField field, string last) =>
        $"\n[channel {channel}]\nboard = {board}\nfield = {field.Key}\n{last}\n";

    // The field whose unit or label states the quantity, or else the first that pulses and states none.
    private static PrintedField? TakeField(List<PrintedField> unused, Quantity quantity)
    {
        var taken = unused.Find(field => GetStatedQuantity(field) == quantity)
            ?? unused.Find(field => field.IsPulsatile && GetStatedQuantity(field) is null);
        return taken is not null && unused.Remove(taken) ? taken : null;
    }

    private static Quantity? GetStatedQuantity(PrintedField field) =>
        Unit.FindUnit(field.PrintedUnit)?.Quantity
        ?? (GetPressureLabelPattern().IsMatch(field.Key) ? Quantity.Pressure
            : GetFlowLabelPattern().IsMatch(field.Key) ? Quantity.Flow
            : null);

    private static PrintedField? TakeFirstField(List<PrintedField> unused) =>
        unused is [var first, ..] && unused.Remove(first) ? first : null;

    // The common unit that brings its mean nearest to an adult's 100 mmHg or 80 mL/s.
    private static string FormatUnitSetting(PrintedField field, Quantity quantity)
    {
        if (Unit.FindUnit(field.PrintedUnit, quantity) is { } printed)
        {
            return $"unit = {printed.Symbol}";
        }

        var (symbols, typical) = quantity == Quantity.Pressure
            ? ((string[])["mmHg", "kPa"], 100)
            : (["mL/s", "L/min", "mL/min"], 80);
        var unit = !(field.IsPulsatile || (quantity == Quantity.Flow && !field.IsInEveryLine)) ? symbols[0]
            : symbols.MinBy(symbol =>
                Math.Abs(Math.Log(Math.Abs(field.Mean) * Unit.FindUnit(symbol, quantity)!.Factor / typical)));
        return $"unit = {unit}   # a guess, since the board does not say";
    }

    [GeneratedRegex("^(p\\d*$|bp|abp)|(^|[ _])pres", RegexOptions.IgnoreCase)]
    private static partial Regex GetPressureLabelPattern();

    [GeneratedRegex("^q\\d*$|(^|[ _])(flow|flujo|caudal)", RegexOptions.IgnoreCase)]
    private static partial Regex GetFlowLabelPattern();
}

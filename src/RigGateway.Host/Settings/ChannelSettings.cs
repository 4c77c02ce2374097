using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Lines;
using RigGateway.Device.Sensors;
using RigGateway.Files.Tables;

namespace RigGateway.Host.Settings;

internal static class ChannelSettings
{
    private const double MaxMagnitude = 1e9;

    /// <returns>Null for a channel whose board is <c>none</c>.</returns>
    public static BoardChannel? ReadChannel(
        SettingsSection section, IReadOnlyList<Board> boards) => section.ReadKeys(keys =>
    {
        var defaultChannel =
            HardwareConfiguration.Default.Channels.FirstOrDefault(candidate => candidate.Name == section.Name)?.Channel;
        var (boardName, field, quantity, unit) = (keys["board"], keys["field"], keys["quantity"], keys["unit"]);
        var (scale, offset, fullScale, distance) =
            (keys["scale"], keys["offset"], keys["full_scale"], keys["distance_m"]);
        section.ThrowIfUnknownKeys(keys);
        if (ResolveBoard(section, boardName, boards) is not { } board)
        {
            return null;
        }

        var channel = ResolveQuantity(section, quantity, unit, defaultChannel) switch
        {
            ChannelQuantity.Pressure => Channel.CreatePressure(section.Name, board.Name),
            ChannelQuantity.Flow => Channel.CreateFlow(section.Name, board.Name),
            _ => new Channel(section.Name, ChannelQuantity.Other, ParseUnitLabel(unit), board.Name),
        };
        var isPressure = channel.Quantity == ChannelQuantity.Pressure;
        var distanceM = ParseIfApplicable(
            isPressure && defaultChannel is null, distance, SettingsMessages.ASecondPressure, 0.01, 100);
        return new BoardChannel(channel with { DistanceM = distanceM }, field is null ? null : board.ParseField(field))
        {
            InputUnit = channel.Quantity == ChannelQuantity.Other ? (channel.Unit, 1)
                : ResolveInputUnit(channel, unit, board),
            Scale = scale is null ? 1
                : scale.GetNumber(-MaxMagnitude, MaxMagnitude) is not 0 and var factor ? factor
                : throw scale.CreateInvalidValueError(SettingsMessages.ExpectedNonZero),
            Offset = offset?.GetNumber(-MaxMagnitude, MaxMagnitude) ?? 0,
            PrintedUnitConverter = board is LinesBoard && scale is null && offset is null
                ? CreateUnitConverter(channel, unit)
                : null,
            FullScale =
                ParseIfApplicable(isPressure, fullScale, SettingsMessages.APressure, 1 / MaxMagnitude, MaxMagnitude),
        };
    });

    private static Board? ResolveBoard(SettingsSection section, InputValue? input, IReadOnlyList<Board> boards)
    {
        if (Channel.IsDerived(section.Name))
        {
            throw new ValidationException("wrong-value", SettingsMessages.DerivedName(section.Origin));
        }

        if (input?.Text == "none" && section.Name == Channel.Pressure)
        {
            throw input.CreateInvalidValueError(SettingsMessages.ExpectedBoard);
        }

        return input?.Text == "none" ? null
            : input?.GetChoice(boards, board => board.Name)
                ?? boards.FirstOrDefault(board => board.Name == section.Name)
                ?? throw section.CreateMissingKeyError(
                    "board", SettingsMessages.OneOf(boards.Select(board => board.Name)));
    }

    private static ChannelQuantity ResolveQuantity(
        SettingsSection section, InputValue? input, InputValue? unit, Channel? defaultChannel)
    {
        var quantity = input?.GetChoice<ChannelQuantity>() ?? defaultChannel?.Quantity
            ?? Unit.FindUnit(unit?.Text)?.Quantity switch
            {
                Quantity.Pressure => ChannelQuantity.Pressure,
                Quantity.Flow => ChannelQuantity.Flow,
                _ => throw section.CreateMissingKeyError("quantity", SettingsMessages.ExpectedQuantity),
            };
        return quantity == (defaultChannel?.Quantity ?? quantity) ? quantity
            : throw input!.CreateInvalidValueError(defaultChannel!.Quantity.ToKebabCase());
    }

    private static (string, double) ResolveInputUnit(Channel channel, InputValue? input, Board board)
    {
        var quantity = channel.Quantity == ChannelQuantity.Pressure ? Quantity.Pressure : Quantity.Flow;
        var unit = Unit.FindUnit(input?.Text ?? board.GetUnit(channel.Quantity) ?? channel.Unit, quantity)
            ?? throw input!.CreateInvalidValueError(
                SettingsMessages.ExpectedUnit(channel.Quantity.ToKebabCase(), Unit.GetSymbols(quantity)));
        return (unit.Symbol, unit.Factor);
    }

    /// <summary>A unit that the board prints applies if the settings give none, and must agree if they do.</summary>
    private static Func<string, double>? CreateUnitConverter(Channel channel, InputValue? configuredUnit)
    {
        if (channel.Quantity == ChannelQuantity.Other)
        {
            return null;
        }

        var quantity = channel.Quantity == ChannelQuantity.Pressure ? Quantity.Pressure : Quantity.Flow;
        var expected = Unit.FindUnit(configuredUnit?.Text, quantity);
        return symbol => Unit.FindUnit(symbol, quantity) switch
        {
            null => 1,
            var printed when expected is null => printed.Factor,
            var printed => printed == expected ? 1 : double.NaN,
        };
    }

    private static string ParseUnitLabel(InputValue? unit) => unit?.Text.Any(char.IsControl) == true
        ? throw unit.CreateInvalidValueError(SettingsMessages.ExpectedPrintable)
        : unit?.GetString(Channel.MaxUnitLength) ?? "";

    private static double? ParseIfApplicable(
        bool applies, InputValue? input, Message description, double min, double max) =>
        input is null ? null
        : applies ? input.GetNumber(min, max)
        : throw input.CreateError("wrong-value", SettingsMessages.NotApplicable(input.Origin, description));
}

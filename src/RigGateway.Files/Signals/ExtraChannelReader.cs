using RigGateway.Files.Recordings;
using RigGateway.Files.Tables;
using RigGateway.Models.Signals;

namespace RigGateway.Files.Signals;

/// <summary>The channels that the gateway records beyond the pressure and the flow, and exports after them.</summary>
internal static class ExtraChannelReader
{
    public static bool IsExport(Table table) => table.Columns.Take(ExportedColumns.Standard.Count)
        .Select(column => column.Name).SequenceEqual(ExportedColumns.Standard);

    /// <summary>Empty for a table that is no export. A column whose name is no valid channel name is skipped.</summary>
    public static List<(Column Column, Channel Channel)> FindChannels(Table table) => !IsExport(table) ? [] :
    [
        .. table.Columns.Skip(ExportedColumns.Standard.Count).Where(column => !ExportMetadata.IsHeading(column.Name))
            .Select(column => (column, Channel: ParseHeading(column.Name)))
            .Where(entry => Channel.IsValidName(entry.Channel.Name) && Channel.IsExtra(entry.Channel.Name)
                && entry.Channel.Unit.Length <= Channel.MaxUnitLength)
            .DistinctBy(entry => entry.Channel.Name).Take(Channel.MaxCount - 1),
    ];

    /// <summary>Takes a recording's second pressures from its channels, by their names or exported headings.</summary>
    public static RecordedSignals WithSecondPressures(RecordedSignals recording, ReadOptions options)
    {
        var pressures =
            recording.ExtraSignals.Where(other => other.Channel.Quantity == ChannelQuantity.Pressure).ToList();
        ExtraSignal? FindNamedChannel(PressureSite site, string? name) => name is null || ReadOptions.IsNone(name)
            ? null
            : pressures.Find(other => new[] { other.Channel.Name, ExportedColumns.GetHeading(other.Channel) }
                .Contains(name, StringComparer.OrdinalIgnoreCase))
            ?? throw new ValidationException(
                "no-such-column",
                SignalMessages.NoSuchChannel(
                    ColumnRole.FromSite(site).Field, CellParser.TruncateText(name), recording.Name, pressures is []
                    ? SignalMessages.NoSecondPressure
                    : SignalMessages.SecondPressures(pressures.Select(other => other.Channel.Name))));

        var namedVentricle = FindNamedChannel(PressureSite.Ventricle, options.VentricleColumn);
        var distal = options.DistalColumn is null
            ? SelectDistal(pressures.Where(other => other != namedVentricle))
            : FindNamedChannel(PressureSite.Distal, options.DistalColumn);
        var ventricle = options.VentricleColumn is null
            ? pressures.Find(other => other != distal && ColumnNames.IsVentricle(other.Channel.Name))
            : namedVentricle;
        return recording with
        {
            Distal = distal?.Signal,
            DistalChannel = distal,
            Ventricle = ventricle?.Signal,
        };
    }

    /// <summary>An export's extra channel, with the distance and the clock that the export states for it.</summary>
    public static ExtraSignal CreateSignal(Table export, Channel channel, Signal signal) => new(
        channel with
        {
            DistanceM = ReadConstant(export, ExportMetadata.GetDistanceHeading(channel.Name)) is > 0 and var distanceM
                ? distanceM
                : null,
        },
        signal, SharesClock: ReadConstant(export, ExportMetadata.GetSeparateClockHeading(channel.Name)) != 1);

    /// <summary>
    /// Gives the signals of an export what the recording itself would have known, even if its columns were reordered.
    /// </summary>
    /// <param name="selectedColumns">The columns that were read as the pressure, the flow and second pressures.</param>
    public static RecordedSignals AddExportMetadata(
        RecordedSignals signals, Table export, ReadOptions options,
        List<(PressureSite Site, Column Column)> selectedColumns)
    {
        var distal = options.DistalColumn is null
            ? SelectDistal(signals.ExtraSignals.Where(other => !IsSelected(other)))
            : signals.Distal is null ? null
            : CreateSignal(
                export, ParseHeading(selectedColumns.Find(entry => entry.Site == PressureSite.Distal).Column.Name),
                signals.Distal);

        // The floor and the distances belong to the gateway's own pressure, and not to a column that replaces it.
        var isOwnPressure = selectedColumns.Exists(
            entry => entry.Site == PressureSite.Artery && ColumnNames.HasName(entry.Column, ExportedColumns.Pressure));
        return signals with
        {
            Distal = signals.Distal ?? (isOwnPressure ? distal?.Signal : null),
            DistalChannel = isOwnPressure ? distal : null,
            Replayed = ReadConstant(export, ExportMetadata.ReplayedHeading) == 1,
            RestingFloorMmHg = isOwnPressure ? ReadConstant(export, ExportMetadata.RestingFloorHeading) : null,
        };

        bool IsSelected(ExtraSignal other) =>
            selectedColumns.Exists(entry => ParseHeading(entry.Column.Name).Name == other.Channel.Name);
    }

    /// <summary>The pressure that has a distance, or else the one named distal, or else the first.</summary>
    private static ExtraSignal? SelectDistal(IEnumerable<ExtraSignal> channels) => channels
        .Where(other => other.Channel.Quantity == ChannelQuantity.Pressure)
        .Where(other => !ColumnNames.IsVentricle(other.Channel.Name))
        .OrderBy(other => (other.Channel.DistanceM is null, !other.Channel.Name.Contains("distal"))).FirstOrDefault();

    /// <summary>The value of a constant column, from its first rows alone, so that it takes no memory.</summary>
    private static double? ReadConstant(Table export, string heading) =>
        export.Columns.FirstOrDefault(column => ColumnNames.HasName(column, heading))?.Range is var (min, max)
            && min == max
            ? min
            : null;

    /// <summary>The reverse of <see cref="ExportedColumns.GetHeading"/>, as far as a heading tells.</summary>
    private static Channel ParseHeading(string heading)
    {
        const string Board = Channel.Pressure;
        var parts = heading.Split('_');
        var named = Math.Max(1, parts.SkipLast(1).TakeWhile(part => !part.Any(char.IsUpper)).Count());
        var (name, unit) = (string.Join('_', parts[..named]), string.Join('/', parts[named..]));
        return unit switch
        {
            "mmHg" => Channel.CreatePressure(name, Board),
            "mL/s" => Channel.CreateFlow(name, Board),
            _ => new Channel(name, ChannelQuantity.Other, unit.Replace("degC", "°C").Replace("percent", "%"), Board),
        };
    }
}

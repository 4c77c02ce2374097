using RigGateway.Files.Tables;

namespace RigGateway.Files.Signals;

internal sealed class ColumnSelector(IReadOnlyList<Table> tables, ReadOptions options, ReadDiagnostics diagnostics)
{
    /// <summary>The pressure's channel, the flow's, or both in that order, and then any second pressures.</summary>
    public List<SelectedColumn> SelectSignals()
    {
        var pressure = SelectColumn(
            Quantity.Pressure, taken: options.PressureColumn is null ? FindRequestedColumn(Quantity.Flow, null) : null);
        var flow = SelectColumn(Quantity.Flow, taken: pressure is null ? null : (pressure.Table, pressure.Column));
        List<SelectedColumn> signals =
            [.. new[] { pressure ?? (flow is null ? SelectOnlyCandidate() : null), flow }.OfType<SelectedColumn>()];
        if (tables.FirstOrDefault(table => signals.All(signal => signal.Table != table)) is { } unused)
        {
            throw new ValidationException(
                "unclear-columns", signals is [] || unused.Columns.All(column => !IsSignal(unused, column))
                ? SignalMessages.UnclearColumns(unused.Name, DescribeColumns(unused))
                : SignalMessages.FileAddsNoSignal(unused.Name, signals[0].Table.Name));
        }

        return signals is [{ Quantity: Quantity.Pressure } artery, ..]
            ? [.. signals, .. SelectSecondPressures(artery, signals)]
            : signals;
    }

    /// <summary>The channel that times a signal, or null if its table has none.</summary>
    public SelectedColumn? SelectTimeColumn(SelectedColumn signal)
    {
        if (signal.Column.RateHz is not null)
        {
            return null;
        }

        var table = signal.Table;
        var candidates = table.Columns.Where(
            column => column.Style.HasNumbers && ColumnNames.GetQuantity(column) == Quantity.Time)
            .OrderBy(column => ColumnNames.GetQuantity(column.Name) is null).ToList();

        var column = options.TimeColumn switch
        {
            null when ExtraChannelReader.IsExport(table) => table.Columns[0],
            null => FindAdjacentTime(signal, candidates) ?? candidates.FirstOrDefault(),
            var name when ReadOptions.IsNone(name) => null,
            var name => FindColumn(table, name) ?? throw CreateUnknownColumnError(Quantity.Time, table),
        };
        return column == signal.Column && options.TimeColumn is not null
            ? throw CreateSameColumnError(ColumnRole.Time, signal.Role)
            : column is null || column == signal.Column ? null
            : SelectedColumn.Create(table, column, Quantity.Time, options);
    }

    /// <summary>
    /// Where each signal has a time of its own, that stands to its left, unless the table begins with a signal and ends
    /// with a time.
    /// </summary>
    private Column? FindAdjacentTime(SelectedColumn signal, List<Column> candidates)
    {
        var (table, index) = (signal.Table, signal.Column.Index);
        var times = candidates.Where(
            time => time.Name == candidates[0].Name || IsAfterSignal(table, time, candidates[0])).ToList();
        var signals = table.Columns.Where(column => column == signal.Column || IsSignal(table, column)).ToList();
        return times is [var first, .., var last] && signals[0].Index < first.Index && signals[^1].Index < last.Index
            ? times.Find(time => time.Index > index)
            : times.FindLast(time => time.Index < index);
    }

    /// <summary>They are sought in the artery's own file, since only that is sure to share its clock.</summary>
    private IEnumerable<SelectedColumn> SelectSecondPressures(SelectedColumn artery, List<SelectedColumn> signals)
    {
        var (table, taken) = (artery.Table, signals.Where(entry => entry.Table == artery.Table)
            .ToDictionary(entry => entry.Column, entry => entry.Role));
        foreach (var (site, name) in new[]
            { (PressureSite.Distal, options.DistalColumn), (PressureSite.Ventricle, options.VentricleColumn) })
        {
            var column = ReadOptions.IsNone(name) ? null
                : name is not null
                    ? FindColumn(table, name) ?? throw CreateUnknownColumnError(ColumnRole.FromSite(site), name, table)
                : site == PressureSite.Ventricle ? table.Columns.FirstOrDefault(entry => ColumnNames.IsVentricle(entry)
                    && !taken.ContainsKey(entry) && (entry.Unit is null || ColumnNames.GetUnit(entry) is not null))
                : null;
            if (column is null)
            {
                continue;
            }

            if (!taken.TryAdd(column, ColumnRole.FromSite(site)))
            {
                throw CreateSameColumnError(taken[column], ColumnRole.FromSite(site));
            }

            // It keeps a unit that it states, and otherwise has the artery's.
            var stated = ColumnNames.GetUnit(column) is not null;
            var selected = SelectedColumn.Create(
                table, column, Quantity.Pressure, stated ? options with { PressureUnit = null } : options);
            var unit = stated ? selected.Unit : artery.Unit;
            yield return selected with { Site = site, Unit = unit, WithoutSharedUnit = null };
        }
    }

    private bool IsSecondPressure(Table table, Column column) =>
        column == FindColumn(table, options.DistalColumn ?? "")
            || column == FindColumn(table, options.VentricleColumn ?? "");

    private bool IsAfterSignal(Table table, Column time, Column firstTime) =>
        (ColumnNames.GetQuantity(time.Name) is not null || ColumnNames.GetQuantity(firstTime.Name) is null)
        && table.Columns.Take(firstTime.Index..time.Index).Any(column => IsSignal(table, column));

    private SelectedColumn? SelectColumn(Quantity quantity, (Table, Column)? taken)
    {
        if (options.GetColumn(quantity) is { } name)
        {
            return ReadOptions.IsNone(name) ? null
                : FindRequestedColumn(quantity, taken) is var (table, column)
                    ? SelectedColumn.Create(table, column, quantity, options)
                : throw (FindRequestedColumn(quantity, null) is null
                    ? CreateUnknownColumnError(quantity, tables[0])
                    : CreateSameColumnError(ColumnRole.Pressure, ColumnRole.FromQuantity(quantity)));
        }

        var candidates = tables.SelectMany(table => table.Columns.Select(column => (Table: table, Column: column)))
            .Where(entry => entry != taken && GetQuantity(entry.Table, entry.Column) == quantity)
            .OrderBy(entry => quantity == Quantity.Pressure && ColumnNames.IsOtherSite(entry.Column))
            .ThenBy(entry => ColumnNames.IsVentricle(entry.Column)).ToList();
        candidates = candidates.Where(entry => !IsSecondPressure(entry.Table, entry.Column)).ToList() is [_, ..] free
            ? free : candidates;
        candidates = [.. candidates.Where((entry, index) => index == 0 || !ColumnNames.IsVentricle(entry.Column))];
        if (candidates.Count > 1 && candidates[1].Table == candidates[0].Table)
        {
            var role = ColumnRole.FromQuantity(quantity);
            diagnostics.Notes.Add(
                SignalMessages.FirstColumnTaken(candidates.Count, role.Name, role.Field, candidates[1].Column));
        }

        return candidates is [var first, ..] ? SelectedColumn.Create(first.Table, first.Column, quantity, options)
            : null;
    }

    /// <summary>The column that an option names. Columns that declare another quantity come last.</summary>
    private (Table, Column)? FindRequestedColumn(Quantity quantity, (Table, Column)? taken) => tables
        .Select(table => (Table: table, Column: FindColumn(table, options.GetColumn(quantity) ?? "")!))
        .Where(entry => entry.Column is not null && entry != taken)
        .OrderBy(entry => GetQuantity(entry.Table, entry.Column) is { } declared ? declared == quantity ? 0 : 2 : 1)
        .Cast<(Table, Column)?>().FirstOrDefault();

    private SelectedColumn? SelectOnlyCandidate()
    {
        if (tables is not [var table] || options.PressureColumn is not null
            || GetValueColumns(table) is not [var column])
        {
            return null;
        }

        diagnostics.Warnings.Add(SignalMessages.TakenAsPressure(column, table.Name));
        return SelectedColumn.Create(table, column, Quantity.Pressure, options);
    }

    private bool IsSignal(Table table, Column column) =>
        GetQuantity(table, column) is Quantity.Pressure or Quantity.Flow;

    /// <summary>
    /// A logger that writes a file for each channel may say what it is in a comment or the file's name.
    /// </summary>
    private Quantity? GetQuantity(Table table, Column column) => ColumnNames.GetQuantity(column)
        ?? (GetValueColumns(table) is not [var only] || only != column ? null
            : ColumnNames.FindUnits(table.Heading.Preamble).ToList() is [var unit] ? unit.Quantity
            : new[] { table.Heading.Preamble, table.SourceName }.Select(ColumnNames.GetQuantity)
                .FirstOrDefault(declared => declared is Quantity.Pressure or Quantity.Flow));

    private List<Column> GetValueColumns(Table table) => [.. table.Columns.Where(column => column.Style.HasNumbers
        && ColumnNames.GetQuantity(column) != Quantity.Time && column != FindColumn(table, options.TimeColumn ?? ""))
            .Take(2)];

    private static Column? FindColumn(Table table, string name) =>
        int.TryParse(name, out var number) ? table.Columns.ElementAtOrDefault(number - 1)
        : table.Columns.FirstOrDefault(column => name != "" && column.Name == name)
            ?? table.Columns.FirstOrDefault(column => ColumnNames.HasName(column, name))
            ?? table.Columns.FirstOrDefault(column => ColumnNames.HasNameWithUnit(column, name));

    private ValidationException CreateUnknownColumnError(Quantity quantity, Table table) =>
        CreateUnknownColumnError(ColumnRole.FromQuantity(quantity), options.GetColumn(quantity)!, table);

    private static ValidationException CreateUnknownColumnError(ColumnRole role, string name, Table table) => new(
        "no-such-column",
        SignalMessages.NoSuchColumn(role.Field, CellParser.TruncateText(name), table.Name, DescribeColumns(table)));

    private static ValidationException CreateSameColumnError(ColumnRole one, ColumnRole other) =>
        new("same-column", SignalMessages.SameColumn(one.Name, other.Name, one.Field, other.Field));

    private static CatalogMessage DescribeColumns(Table table) => table.Heading.Names is []
        ? SignalMessages.NumberedColumns(
            table.Columns.Count, Message.Join(", ", table.Columns.Take(20).Select(DescribeContents)))
        : SignalMessages.NamedColumns(table.Columns.Take(20).Select(FormatTitle));

    private static string FormatTitle(Column column) => $"{column.Index + 1} '{CellParser.TruncateText(column.Name)}'";

    private static CatalogMessage DescribeContents(Column column) => SignalMessages.ColumnHolds(
        column.Index + 1, column switch
        {
            { Style.IsClock: true } => SignalMessages.ClockTimes,
            { Range: var (min, max) } => SignalMessages.Range(min, max),
            _ => SignalMessages.NoNumbers,
        });
}

using RigGateway.Files.Tables;

namespace RigGateway.Files.Signals;

internal enum UnitSource
{
    Assumed,
    File,
    Option,
}

/// <summary>Where a pressure was measured.</summary>
internal enum PressureSite
{
    Artery,
    Distal,
    Ventricle,
}

internal sealed record SelectedColumn(Table Table, Column Column, Unit Unit, UnitSource Source)
{
    public Quantity Quantity => Unit.Quantity;

    public PressureSite Site { get; init; }

    /// <summary>Where an option gave the unit for several files: the column as it would be read without it.</summary>
    public SelectedColumn? WithoutSharedUnit { get; init; }

    public FieldMessage UnitField => Quantity.GetUnitField();

    public ColumnRole Role =>
        Site == PressureSite.Artery ? ColumnRole.FromQuantity(Quantity) : ColumnRole.FromSite(Site);

    public static SelectedColumn Create(Table table, Column column, Quantity quantity, ReadOptions options)
    {
        var defaultUnit = Unit.GetUnits(quantity).First();
        if (column.Style.IsClock && quantity == Quantity.Time)
        {
            return new SelectedColumn(table, column, defaultUnit, UnitSource.File);
        }

        var stated = ColumnNames.GetUnit(column) ?? (column.Unit is null ? FindPreambleUnit(table, quantity) : null);
        var fromFile = stated?.Quantity == quantity || (stated is null && column.Unit is null)
            ? new SelectedColumn(
                table, column, stated ?? defaultUnit, stated is null ? UnitSource.Assumed : UnitSource.File)
            : null;
        if (options.GetUnit(quantity) is { } requestedUnit)
        {
            return new SelectedColumn(table, column, requestedUnit, UnitSource.Option)
            {
                WithoutSharedUnit = options.SharedUnits.Contains(quantity) ? fromFile : null,
            };
        }

        var role = ColumnRole.FromQuantity(quantity);
        return fromFile ?? throw new ValidationException(
            "unknown-unit",
            SignalMessages.UnknownFileUnit(column, table.Name, CellParser.TruncateText(column.Unit ?? stated!.Symbol),
                role.Name, quantity.GetUnitField(), Unit.GetSymbols(quantity), role.Field,
                ReadOptions.NoColumn).With("column", column.Name));
    }

    public static implicit operator Message(SelectedColumn selected) =>
        SignalMessages.ColumnOfTable(selected.Column, selected.Table.Name);

    /// <summary>The start of the sentence that tells a user what was selected.</summary>
    public Message DescribeSelection() => Role.Title + ": " + this + ", " + (
        Column.Style.IsClock ? SignalMessages.ClockTimes
        : Source == UnitSource.Assumed ? SignalMessages.UnitAssumed(Unit.Symbol, UnitField)
        : SignalMessages.InUnit(Unit.Symbol));

    private static Unit? FindPreambleUnit(Table table, Quantity quantity) =>
        ColumnNames.FindUnits(table.Heading.Preamble).Where(unit => unit.Quantity == quantity).ToList() is [var only]
            ? only
            : null;
}

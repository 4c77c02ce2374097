using RigGateway.Files.Tables;
using RigGateway.Models.Signals;

namespace RigGateway.Files.Signals;

/// <summary>What a user says about a file. Whatever is left null is taken from the file itself.</summary>
internal sealed record ReadOptions
{
    /// <summary>In place of a column: do not read one, even if the file has it.</summary>
    public const string NoColumn = "none";

    /// <summary>A column's name, its number counting from 1, or <see cref="NoColumn"/>.</summary>
    public string? TimeColumn { get; init; }

    /// <inheritdoc cref="TimeColumn"/>
    public string? PressureColumn { get; init; }

    /// <inheritdoc cref="TimeColumn"/>
    public string? FlowColumn { get; init; }

    /// <inheritdoc cref="TimeColumn"/>
    public string? DistalColumn { get; init; }

    /// <inheritdoc cref="TimeColumn"/>
    public string? VentricleColumn { get; init; }

    /// <summary>In a workbook, a sheet's name or number, or two with a slash between them.</summary>
    public string? Sheet { get; init; }

    public string? TimeUnit { get; init; }

    public string? PressureUnit { get; init; }

    public string? FlowUnit { get; init; }

    /// <summary>Samples a second, for a file with no time.</summary>
    public double? RateHz { get; init; }

    /// <summary>The same for the flow, where it differs from <see cref="RateHz"/>.</summary>
    public double? FlowRateHz { get; init; }

    /// <summary>The day's air pressure, to be taken off what an absolute sensor reads.</summary>
    public double? AtmosphereKPa { get; init; }

    public FlowPosition? FlowPosition { get; init; }

    /// <summary>The seconds that will be used. A reader may skip the rest, to save memory.</summary>
    public (double From, double To) TimeRange { get; init; } = (double.MinValue, double.MaxValue);

    /// <summary>The quantities whose unit was given for other files too. See <see cref="SharedUnit"/>.</summary>
    public IReadOnlyList<Quantity> SharedUnits { get; init; } = [];

    public static bool IsNone(string? column) => NoColumn.Equals(column, StringComparison.OrdinalIgnoreCase);

    public string? GetColumn(Quantity quantity) => quantity.SelectValue(TimeColumn, PressureColumn, FlowColumn);

    public Unit? GetUnit(Quantity quantity) =>
        quantity.SelectValue(TimeUnit, PressureUnit, FlowUnit) is not { } text ? null
        : Unit.FindUnit(text, quantity) ?? throw new ValidationException("unknown-unit",
            SignalMessages.UnknownUnit(
                quantity.GetUnitField(), text, ColumnRole.FromQuantity(quantity).Name, Unit.GetSymbols(quantity)));

    /// <summary>These options of one file, completed by those that were given for several.</summary>
    public ReadOptions WithDefaults(ReadOptions shared) => new()
    {
        TimeColumn = TimeColumn ?? shared.TimeColumn,
        PressureColumn = PressureColumn ?? shared.PressureColumn,
        FlowColumn = FlowColumn ?? shared.FlowColumn,
        Sheet = Sheet ?? shared.Sheet,
        TimeUnit = TimeUnit ?? shared.TimeUnit,
        PressureUnit = PressureUnit ?? shared.PressureUnit,
        FlowUnit = FlowUnit ?? shared.FlowUnit,
        RateHz = RateHz ?? shared.RateHz,
        FlowRateHz = FlowRateHz ?? shared.FlowRateHz,
        AtmosphereKPa = AtmosphereKPa ?? shared.AtmosphereKPa,
        FlowPosition = FlowPosition ?? shared.FlowPosition,
        SharedUnits = [.. Quantities.SignalQuantities.Where(quantity => GetUnit(quantity) is null)],
    };

    public void ThrowIfInvalid()
    {
        foreach (var quantity in Quantities.SignalQuantities)
        {
            _ = GetUnit(quantity);
        }

        ValidateRate(new("rate"), RateHz);
        ValidateRate(new("flow_rate"), FlowRateHz);
    }

    private static void ValidateRate(FieldMessage field, double? rateHz)
    {
        if (rateHz is not (null or (>= FileLimits.MinRateHz and <= FileLimits.MaxRateHz)))
        {
            throw new ValidationException(
                "not-a-rate", SignalMessages.NotARate(field, rateHz, FileLimits.MinRateHz, FileLimits.MaxRateHz));
        }
    }
}

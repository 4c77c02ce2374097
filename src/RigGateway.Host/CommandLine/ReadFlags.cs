using System.CommandLine;
using RigGateway.Files.Signals;
using RigGateway.Files.Tables;
using RigGateway.Models.Signals;

namespace RigGateway.Host.CommandLine;

internal static class ReadFlags
{
    private static readonly NumberInput Rate = new(
        "rate", "Samples a second, for a file with no time", "Hz", 0, FileLimits.MinRateHz, FileLimits.MaxRateHz)
    { DefaultDescription = "the file's" };

    private static readonly NumberInput FlowRate =
        Rate with { Name = "flow_rate", Description = "The same for the flow, if it differs" };

    private static readonly NumberInput Atmosphere = new(
        "atmosphere", "The air's pressure, to take off an absolute sensor's", "kPa", AbsolutePressure.StandardKPa,
        50, 110);

    private static readonly InputDefinition Sheet =
        new("sheet", "The sheet of a workbook: its name or its number from 1, or two as in Pressure/Flow", "sheet");

    private static readonly InputDefinition Probe = new("flow_position", "Where the flow probe sits", "inflow|outflow");

    public static NumberInput Start { get; } =
        new("from", "Where the stretch begins", "s", 0, -1e10, 1e10) { DefaultDescription = "the start" };

    public static NumberInput End { get; } =
        Start with { Name = "to", Description = "Where it ends", DefaultDescription = "the end" };

    public static InputDefinition[] Inputs { get; } =
    [
        .. Quantities.SignalQuantities.Select(CreateColumnInput),
        .. Quantities.SignalQuantities.Select(CreateUnitInput),
        Sheet, Rate, FlowRate, Atmosphere, Probe,
    ];

    /// <summary>The same as options, for <c>run</c>, which also applies the position to a real rig.</summary>
    public static IReadOnlyList<Option> All { get; } = [.. Inputs.Select(Flags.CreateOption)];

    public static Option<string> Position { get; } = ((Option<string>)All[^1]).AcceptOnlyFromAmong("inflow", "outflow");

    public static ReadOptions ParseOptions(ParseResult parsed) => ParseOptions(parsed.GetInputValues());

    public static ReadOptions ParseOptions(InputValues values) => new()
    {
        TimeColumn = values.GetText(CreateColumnInput(Quantity.Time)),
        PressureColumn = values.GetText(CreateColumnInput(Quantity.Pressure)),
        FlowColumn = values.GetText(CreateColumnInput(Quantity.Flow)),
        Sheet = values.GetText(Sheet),
        TimeUnit = values.GetText(CreateUnitInput(Quantity.Time)),
        PressureUnit = values.GetText(CreateUnitInput(Quantity.Pressure)),
        FlowUnit = values.GetText(CreateUnitInput(Quantity.Flow)),
        RateHz = values.GetNumberOrNull(Rate),
        FlowRateHz = values.GetNumberOrNull(FlowRate),
        AtmosphereKPa = values.GetNumberOrNull(Atmosphere),
        FlowPosition = values[Probe.Name]?.GetChoice<FlowPosition>(),
    };

    private static InputDefinition CreateColumnInput(Quantity quantity) => new(
        $"{quantity.ToKebabCase()}_column",
        $"The column of {quantity.ToKebabCase()}: its name, its number from 1, or {ReadOptions.NoColumn}", "column");

    private static InputDefinition CreateUnitInput(Quantity quantity) =>
        new($"{quantity.ToKebabCase()}_unit", string.Join(", ", Unit.GetSymbols(quantity)), "unit");
}

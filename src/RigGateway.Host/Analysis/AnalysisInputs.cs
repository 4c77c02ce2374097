using RigGateway.Host.CommandLine;
using RigGateway.Models.Analysis;
using RigGateway.Reports.Analysis;
using RigGateway.Reports.Requests;
using RigGateway.Reports.Windkessels;

namespace RigGateway.Host.Analysis;

/// <summary>The fields of an analysis and a comparison, which are the same as flags and in a query.</summary>
internal static class AnalysisInputs
{
    public const int MaxConditionCount = 12;
    public const int MaxLabelLength = 40;

    private static readonly NumberInput Floor =
        SimulationInputs.Floor with { Description = "The pressure at zero flow", DefaultDescription = "not held" };

    private static readonly NumberInput R = CreateHeldInput(SimulationInputs.R);
    private static readonly NumberInput C = CreateHeldInput(SimulationInputs.C);
    private static readonly NumberInput Zc = CreateHeldInput(SimulationInputs.Zc);
    private static readonly NumberInput L = CreateHeldInput(SimulationInputs.L);
    private static readonly BooleanInput FitFloor = new("fit_floor", "Let least squares find the floor too");

    private static readonly NumberInput Delay =
        new("pressure_delay", "How far the pressure is behind the flow", "ms", ApiLimits.Analysis.PressureDelay.Range);

    private static readonly BooleanInput OnePeriod =
        new("one_period", "Fit every sample as one period, even if the ends do not meet");

    private static readonly BooleanInput MixStates =
        new("mix_states", "Analyse all beats together, even if the state changes");

    private static readonly ChoiceInput<ZcRule> Rule =
        new("zc_rule", "How wave separation finds Zc", ("harmonics", ZcRule.Harmonics), ("slope", ZcRule.Slope));

    private static readonly InputDefinition Distal = new("distal_column", "A second pressure, downstream", "column");
    private static readonly InputDefinition Ventricle =
        new("ventricle_column", "The pressure upstream of the valve", "column");

    private static readonly NumberInput Distance =
        new("distance", "The length of tube up to the distal pressure", "m", 0, 0.001, 100)
        { DefaultDescription = "no velocity" };

    private static readonly NumberInput Density =
        new("density", "The fluid's density, for the valve's area", "g/mL", 1, 0.5, 2);

    private static readonly BooleanInput Spectrum =
        new("spectrum", "Read frequency, modulus and phase from a file that does not name them");

    private static readonly InputDefinition ModulusUnit = new("modulus_unit", SpectrumFile.ModulusUnitList, "unit");

    private static readonly ChoiceInput<string?> PhaseUnit =
        new("phase_unit", "The unit of a spectrum's phase", ("deg", "deg"), ("rad", "rad"))
        { DefaultDescription = "the file's" };

    private static readonly InputDefinition[] SecondPressureInputs = [Distal, Distance, Ventricle, Density];
    private static readonly InputDefinition[] SpectrumInputs = [Spectrum, ModulusUnit, PhaseUnit];

    public static InputDefinition[] SharedInputs { get; } =
    [
        ReadFlags.Start, ReadFlags.End, MixStates, Floor, R, C, Zc, L, FitFloor, Delay, OnePeriod, Rule,
        .. ReadFlags.Inputs,
    ];

    public static InputDefinition[] FileInputs { get; } = [.. ReadFlags.Inputs, ReadFlags.Start, ReadFlags.End];

    public static InputDefinition[] All { get; } = [.. SharedInputs, .. SecondPressureInputs, .. SpectrumInputs];

    public static AnalysisRequest ReadRequest(InputValues values, IReadOnlyList<string> paths) => new(
        paths, ReadParameters(values), new SpectrumParameters(
            values.IsSet(Spectrum), values.GetText(ModulusUnit), values.GetChoice(PhaseUnit),
            AppliedSettings.FromValues(values, SpectrumInputs)));

    public static FileParameters? ReadFileParameters(IEnumerable<InputValue> fields) =>
        fields.Any() && new InputValues(fields, Message.Empty) is var values
            ? new(ReadFlags.ParseOptions(values), AppliedSettings.FromValues(values, FileInputs),
                values.GetNumberOrNull(ReadFlags.Start), values.GetNumberOrNull(ReadFlags.End))
            : null;

    public static AnalysisParameters ReadParameters(InputValues values)
    {
        var (from, to) = (values.GetNumberOrNull(ReadFlags.Start), values.GetNumberOrNull(ReadFlags.End));
        var options = new AnalysisOptions
        {
            FloorMmHg = values.GetNumberOrNull(Floor),
            FitFloor = values.IsSet(FitFloor),
            R = values.GetNumberOrNull(R),
            C = values.GetNumberOrNull(C),
            Zc = values.GetNumberOrNull(Zc),
            L = values.GetNumberOrNull(L),
            PressureDelay = values.GetNumber(Delay) / 1000,
            OnePeriod = values.IsSet(OnePeriod),
            MixStates = values.IsSet(MixStates),
            ZcRule = values.GetChoice(Rule),
            DistanceM = values.GetNumberOrNull(Distance),
            DensityGPerMl = values.GetNumber(Density),
        };
        var read = ReadFlags.ParseOptions(values) with
        {
            DistalColumn = values.GetText(Distal),
            VentricleColumn = values.GetText(Ventricle),
        };
        return options is { FitFloor: true, FloorMmHg: not null }
            ? throw Floor.CreateError("floor-held-and-fitted", AnalysisMessages.FloorHeldAndFitted)
            : from >= to
                ? throw ReadFlags.Start.CreateError("from-not-before-to", AnalysisMessages.ReversedRange(from, to))
                : new(read, options, AppliedSettings.FromValues(values, [.. SharedInputs, .. SecondPressureInputs]),
                    from, to);
    }

    private static NumberInput CreateHeldInput(NumberInput element) => element with
    {
        Description = $"Hold the {element.Description.ToLowerInvariant()} at this value",
        Min = 1e-6,
        DefaultDescription = "fitted",
    };
}

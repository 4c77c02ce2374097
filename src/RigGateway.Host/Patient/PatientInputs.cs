using System.Text.Json;
using RigGateway.Models.Patient;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Host.Patient;

internal static class PatientInputs
{
    public static readonly NumberInput Seconds = new("seconds", "Length of the run", "s", 300, 10, 3600);

    private static readonly NumberInput Bleed =
        new("bleed", "Blood lost over 10 s", "mL", ApiLimits.Patient.Bleed.Range);

    private static readonly NumberInput FiO2 =
        new("fio2", "Inspired O2", "", ApiLimits.Patient.Fio2.Range) { Advice = PatientMessages.OxygenAdvice };

    private static readonly NumberInput FiCO2 =
        new("fico2", "Inspired CO2", "", ApiLimits.Patient.Fico2.Range) { DefaultDescription = "room air" };
    private static readonly BooleanInput Blockade =
        new("blockade", "Block the autonomic nerves, so that no reflex answers");
    private static readonly BooleanInput Chemoreflex =
        new("chemoreflex", "Let the blood gases drive breathing throughout");
    private static readonly NumberInput Pace =
        new("pace", "Pace the heart", "bpm", ApiLimits.Patient.Pace.Range) { DefaultDescription = "unpaced" };

    private static readonly NumberInput Stiffness =
        new("aortic_stiffness", "Stiffness of the aorta", "times normal", ApiLimits.Patient.AorticStiffness.Range);

    public static InputDefinition[] Inputs { get; } =
        [Seconds, Bleed, FiO2, FiCO2, Blockade, Chemoreflex, Pace, Stiffness];

    public static PatientExperiment ReadExperiment(JsonElement body)
    {
        var values = new InputValues(ReadFields(body), InputMessages.ThisRoute);
        var experiment = ReadExperiment(values, values["set"] switch
        {
            null => [],
            { Kind: JsonValueKind.Object } set => ReadFields(JsonElement.Parse(set.Text)),
            var other => throw other.CreateInvalidValueError(PatientMessages.ExpectedParameters),
        });
        values.ThrowIfUnknownFields();
        return experiment;
    }

    /// <param name="set">New values of the model's parameters.</param>
    public static PatientExperiment ReadExperiment(InputValues values, IEnumerable<InputValue> set)
    {
        var experiment = new PatientExperiment
        {
            Seconds = values.GetNumber(Seconds),
            BleedMl = values.GetNumber(Bleed),
            FiO2 = values.GetNumberOrNull(FiO2),
            FiCO2 = values.GetNumberOrNull(FiCO2),
            Blockade = values.IsSet(Blockade),
            Chemoreflex = values.IsSet(Chemoreflex),
            PacedBpm = values.GetNumberOrNull(Pace),
            AorticStiffness = values.GetNumber(Stiffness),
            Parameters = set.GroupBy(value => NameSuggester.TruncateText(value.Name), StringComparer.OrdinalIgnoreCase)
                .ToDictionary(group => group.Key, group => group.Last().GetNumber()),
        };
        try
        {
            experiment.Validate();
            return experiment;
        }
        catch (ModelInputException error)
        {
            throw new ValidationException("outside-the-model", error.LocalizedMessage);
        }
    }

    private static List<InputValue> ReadFields(JsonElement body)
    {
        try
        {
            return [.. body.EnumerateObject().Select(InputValue.FromJson).Select(
                field => field with { Name = field.Name.ToLowerInvariant() })];
        }
        catch (InvalidOperationException)
        {
            // It is not an object, or a string in it has an unpaired surrogate.
            throw new ValidationException("not-an-object", PatientMessages.NotAnObject);
        }
    }
}

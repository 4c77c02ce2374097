using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient;

/// <summary>Where the model stops describing a body: what it rejects, and what it runs with a warning.</summary>
internal static class ExperimentValidator
{
    private const double MaxBloodLossFraction = 0.25;
    private const double SettlingSeconds = 30;

    public static void ThrowIfInvalid(PatientExperiment experiment)
    {
        var rest = new Physiology();
        RangeGuard.ThrowIfOutOfRange(new FieldMessage("seconds"), experiment.Seconds, 10, 3600, "s");
        RangeGuard.ThrowIfOutOfRange(nameof(experiment.PacedBpm), experiment.PacedBpm ?? 60, 30, 200);
        RangeGuard.ThrowIfOutOfRange(nameof(experiment.AorticStiffness), experiment.AorticStiffness, 0.25, 10);
        RangeGuard.ThrowIfOutOfRange(nameof(experiment.FiO2), experiment.FiO2 ?? 0.21, 0.05, 1);
        RangeGuard.ThrowIfOutOfRange(nameof(experiment.FiCO2), experiment.FiCO2 ?? 0, 0, 0.15);

        var changed = experiment.CreatePhysiology();
        var maxBleedMl = Math.Round(changed.BloodVolume - (1 - MaxBloodLossFraction) * rest.BloodVolume, 6);
        RangeGuard.ThrowIfOutOfRange(
            new FieldMessage("bleed"), experiment.BleedMl, 0, maxBleedMl, PatientMessages.BleedLimit);

        var air = changed.GasExchange;
        if (air.InspiredOxygen + air.InspiredCarbonDioxide > 1 + rest.GasExchange.InspiredCarbonDioxide + 1e-9)
        {
            throw new ModelInputException(PatientMessages.GasesExceedOne);
        }

        if (experiment.HasIntervention && experiment.Seconds <= PatientExperiment.InterventionTime)
        {
            throw new ModelInputException(PatientMessages.EndsBeforeInterventions(experiment.Seconds));
        }
    }

    public static IEnumerable<Message> GetWarnings(PatientExperiment experiment, PatientWindow last, BodyState final)
    {
        var air = experiment.CreatePhysiology().GasExchange;
        var reportedFrom = experiment.Seconds - PatientExperiment.WindowSeconds;
        var disturbed = experiment.HasIntervention ? PatientExperiment.InterventionTime : 0;
        (bool Applies, Message Text)[] warnings =
        [
            (reportedFrom < disturbed + SettlingSeconds, PatientMessages.NotSettled(disturbed + 90)),
            (air.InspiredOxygen < 0.08, PatientMessages.LowOxygen),
            (air.InspiredCarbonDioxide > 0.07, PatientMessages.HighCarbonDioxide),
            (air.InspiredOxygen * air.DryPressure > 0.25 * new Physiology().GasExchange.DryPressure,
                PatientMessages.NoDissolvedOxygen),
            (air != new Physiology().GasExchange,
                PatientMessages.GasesDrifting),
            (last.MeanMmHg < 45 || HasNegativeVolume(final),
                PatientMessages.Collapsed),
            (last.GetMean(sample => sample.PaO2MmHg) < 25 || last.GetMean(sample => sample.PaCO2MmHg) is < 15 or > 80,
                PatientMessages.ExtremeGases),
        ];
        return warnings.Where(warning => warning.Applies).Select(warning => warning.Text);
    }

    private static bool HasNegativeVolume(BodyState state)
    {
        // The two flows may run backwards; everything else in the blood's state is a volume.
        var blood = state.Blood;
        blood.Systemic.Aorta = blood.Systemic.Aorta with { Outflow = 0 };
        blood.Pulmonary = blood.Pulmonary with { Artery = blood.Pulmonary.Artery with { Outflow = 0 } };
        return StateVector.AsReadOnlySpan(blood).ToArray().Min() < 0;
    }
}

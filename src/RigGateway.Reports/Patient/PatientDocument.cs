using RigGateway.Models.Patient;
using RigGateway.Reports.Rendering;

namespace RigGateway.Reports.Patient;

/// <summary>The JSON of <c>patient --parameters</c> and of its route.</summary>
internal sealed class PatientParameterList
{
    public IReadOnlyList<PatientParameter> Parameters { get; } = PatientParameter.All;
}

/// <summary>The vital signs of a run's last minute, and those before the interventions.</summary>
internal static class PatientDocument
{
    /// <summary>Systolic and diastolic values are means over the beats.</summary>
    public static IReadOnlyList<Indicator<PatientWindow>> Vitals { get; } =
    [
        new("systolic_mmhg", PatientMessages.Systolic, 1, window => window.SystolicMmHg),
        new("diastolic_mmhg", PatientMessages.Diastolic, 1, window => window.DiastolicMmHg),
        new("mean_mmhg", PatientMessages.Mean, 1, window => window.MeanMmHg),
        new("bpm", PatientMessages.HeartRate, 1, window => window.Bpm),
        new("cardiac_output_l_min", PatientMessages.CardiacOutput, 2, window => window.CardiacOutputLPerMin),
        new("end_diastolic_ml", PatientMessages.EndDiastolicVolume, 1, GetMaxVolume),
        new("end_systolic_ml", PatientMessages.EndSystolicVolume, 1, GetMinVolume),
        new("stroke_ml", PatientMessages.StrokeVolume, 1, window => GetMaxVolume(window) - GetMinVolume(window)),
        new("pulmonary_systolic_mmhg", PatientMessages.PulmonarySystolic, 1,
            window => window.GetBeatMaximum((in sample) => sample.PulmonaryArteryMmHg)),
        new("pulmonary_diastolic_mmhg", PatientMessages.PulmonaryDiastolic, 1,
            window => window.GetBeatMinimum((in sample) => sample.PulmonaryArteryMmHg)),
        new("left_atrium_mmhg", PatientMessages.LeftAtrium, 1, window =>
            window.GetMean((in sample) => sample.LeftAtriumMmHg)),
        new("right_atrium_mmhg", PatientMessages.RightAtrium, 1, window =>
            window.GetMean((in sample) => sample.RightAtriumMmHg)),
        new("breaths_per_min", PatientMessages.BreathingRate, 1, window => window.BreathsPerMin),
        new("tidal_volume_l", PatientMessages.TidalVolume, 3, window => window.TidalVolumeL),
        new("pao2_mmhg", "PaO2, mmHg", 1, window => window.GetMean((in sample) => sample.PaO2MmHg)),
        new("paco2_mmhg", "PaCO2, mmHg", 1, window => window.GetMean((in sample) => sample.PaCO2MmHg)),
        new("sao2", "SaO2, %", 1, window => window.GetMean((in sample) => sample.SaO2), DisplayScale: 100),
        new("o2_uptake_ml_min", PatientMessages.OxygenUptake, 0, window =>
            60 * window.GetMean((in sample) => sample.O2UptakeMlPerS)),
        new("co2_output_ml_min", PatientMessages.CarbonDioxideOutput, 0, window =>
            60 * window.GetMean((in sample) => sample.CO2OutputMlPerS)),
    ];

    public static Dictionary<string, object?> Create(PatientRun run, bool traces)
    {
        var document = GetVitals(run.After);
        document["simulated"] = true;
        document["before"] = run.Before is null ? null : GetVitals(run.Before);
        document["warnings"] = run.LocalizedWarnings.ToArray();
        if (traces)
        {
            document["traces"] = new PatientTraces(run);
        }

        return document;
    }

    public static (double From, double To) GetTimeRange(PatientWindow window) =>
        (Math.Round(window.Samples[0].Time, 3), Math.Round(window.Samples[^1].Time + 1.0 / PatientSample.RateHz, 3));

    private static Dictionary<string, object?> GetVitals(PatientWindow window) =>
        Vitals.Select(vital => (vital.Key, Value: Math.Round(vital.GetValue(window), 4)))
            .Prepend((Key: "to_s", Value: GetTimeRange(window).To))
            .Prepend((Key: "from_s", Value: GetTimeRange(window).From))
            .ToDictionary(entry => entry.Key, object? (entry) => entry.Value);

    private static double GetMaxVolume(PatientWindow window) =>
        Math.Round(window.GetBeatMaximum((in sample) => sample.LeftVentricleMl), 4);

    private static double GetMinVolume(PatientWindow window) =>
        Math.Round(window.GetBeatMinimum((in sample) => sample.LeftVentricleMl), 4);
}

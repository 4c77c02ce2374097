using RigGateway.Models.Patient.Study;
using RigGateway.Reports.Rendering;

namespace RigGateway.Reports.Study;

/// <summary>The indices of the tables, the JSON, the CSV and the workbook.</summary>
internal static class StudyIndex
{
    /// <summary>The first 22 are the columns of the thesis's workbook, in its order.</summary>
    public static IReadOnlyList<Indicator<PressureVolumeLoop>> BeatIndices { get; } =
    [
        new("bpm", StudyMessages.HeartRate, 0, beat => beat.Bpm),
        new("edv_ml", "EDV (mL)", 1, beat => beat.EndDiastolicVolume),
        new("esv_ml", "ESV (mL)", 1, beat => beat.EndSystolicVolume),
        new("ef", "EF", 3, beat => beat.EjectionFraction),
        new("stroke_ml", "SV (mL)", 1, beat => beat.StrokeVolume),
        new("cardiac_output_l_min", "CO (L/min)", 2, beat => beat.CardiacOutputLPerMin),
        new("pes_mmhg", "Pes (mmHg)", 1, beat => beat.EndSystolicPressure),
        new("edp_mmhg", "EDP (mmHg)", 1, beat => beat.EndDiastolicPressure),
        new("aortic_edp_mmhg", StudyMessages.AorticEdp, 1, beat => beat.AorticEndDiastolicPressure),
        new("pulse_mmhg", "PP (mmHg)", 1, beat => beat.PulsePressure),
        new("dpdt_max_mmhg_s", StudyMessages.MaxPressureRise, 0, beat => beat.MaxPressureRise),
        new("sw_mmhg_ml", "SW (mmHg·mL)", 0, beat => beat.StrokeWork),
        new("pe_mmhg_ml", "PE (mmHg·mL)", 0, beat => beat.PotentialEnergy),
        new("ees", "Ees (mmHg/mL)", 2, beat => beat.EndSystolicElastance),
        new("efficiency", StudyMessages.Efficiency, 3, beat => beat.Efficiency),
        new("ea", "Ea (mmHg/mL)", 2, beat => beat.ArterialElastance),
        new("ea_ees", "Ea/Ees", 2, beat => beat.Coupling),
        new("sw_pe", "SW/PE", 2, beat => beat.WorkToPotentialEnergy),
        new("cardiac_power_w", StudyMessages.CardiacPower, 3, beat => beat.CardiacPowerW),
        new("dedt_max", StudyMessages.MaxElastanceRise, 1, beat => beat.MaxElastanceRise),
        new("lv_power_w", StudyMessages.VentricularPower, 3, beat => beat.VentricularPowerW),
        new("lv_work_mmhg_ml", StudyMessages.VentricularWork, 0, beat => beat.LoopArea),
        new("pva_mmhg_ml", "PVA (mmHg·mL)", 0, beat => beat.PressureVolumeArea),
        new("systolic_mmhg", "SBP (mmHg)", 1, beat => beat.SystolicPressure),
        new("diastolic_mmhg", "DBP (mmHg)", 1, beat => beat.DiastolicPressure),
        new("mean_mmhg", "MAP (mmHg)", 1, beat => beat.MeanPressure),
    ];

    /// <summary>The baseline beat's indices, then the slopes over the occlusion.</summary>
    public static IReadOnlyList<Indicator<StudyResult>> CaseIndices { get; } =
    [
        .. BeatIndices.Select(index =>
            new Indicator<StudyResult>(
                index.Key, index.Label, index.Decimals, result => index.GetValue(result.Baseline))),
        new("espvr", "ESPVR (mmHg/mL)", 2, result => result.Espvr.Slope),
        new("espvr_r2", "ESPVR r²", 3, result => result.Espvr.RSquared),
        new("prsw", "PRSW (mmHg)", 1, result => result.Prsw.Slope),
        new("pva_edv", "PVA-EDV (mmHg)", 1, result => result.PvaEdv.Slope),
        new("dpdt_edv", "dP/dt-EDV (mmHg/s/mL)", 1, result => result.DpDtEdv.Slope),
    ];

    public static Indicator<StudyResult> GetByKey(string key) => CaseIndices.Single(index => index.Key == key);

    public static string GetId(this StudyCase studyCase) => $"{studyCase.Aorta} {studyCase.Bpm}";

    public static Message GetLabel(this StudyCase studyCase) =>
        Message.Concat($"{studyCase.GetAortaLabel()} {studyCase.Bpm}");

    public static Message GetCaseLabel(this IEnumerable<StudyResult> results, string id) =>
        results.First(result => result.Case.GetId() == id).Case.GetLabel();

    public static Message GetAortaLabel(this StudyCase studyCase) => studyCase.Aorta switch
    {
        "normal" => StudyMessages.NormalAorta,
        "stiff" => StudyMessages.StiffAorta,
        var percentage => new VerbatimMessage(percentage),
    };
}

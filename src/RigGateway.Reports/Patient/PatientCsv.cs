using RigGateway.Files.Writers;
using RigGateway.Models.Patient;

namespace RigGateway.Reports.Patient;

/// <summary>Writes a run as it goes, so that an hour of it needs no memory.</summary>
internal static class PatientCsv
{
    private const int RateHz = 100;

    private static readonly (string Name, Func<PatientSample, double> Value)[] Columns =
    [
        ("time_s", sample => sample.Time),
        ("simulated_pressure_mmHg", sample => sample.AortaMmHg),
        ("simulated_flow_mL_s", sample => sample.AorticValveFlowMlPerS),
        ("left_ventricle_mmHg", sample => sample.LeftVentricleMmHg),
        ("left_ventricle_mL", sample => sample.LeftVentricleMl),
        ("left_atrium_mmHg", sample => sample.LeftAtriumMmHg),
        ("pulmonary_artery_mmHg", sample => sample.PulmonaryArteryMmHg),
        ("right_ventricle_mmHg", sample => sample.RightVentricleMmHg),
        ("right_atrium_mmHg", sample => sample.RightAtriumMmHg),
        ("vena_cava_mmHg", sample => sample.VenaCavaMmHg),
        ("tissue_perfusion_mL_s", sample => sample.SystemicFlowMlPerS),
        ("lung_volume_L", sample => sample.LungVolumeL),
        ("pleural_cmH2O", sample => sample.PleuralCmH2O),
        ("pao2_mmHg", sample => sample.PaO2MmHg),
        ("paco2_mmHg", sample => sample.PaCO2MmHg),
        ("sao2", sample => sample.SaO2),
        ("venous_o2_mL_mL", sample => sample.VenousO2),
        ("venous_co2_mL_mL", sample => sample.VenousCO2),
        ("baroreceptor_spikes_s", sample => sample.BaroreceptorFiring),
        ("sympathetic_spikes_s", sample => sample.SympatheticFiring),
        ("vagal_spikes_s", sample => sample.VagalFiring),
        ("beat", sample => sample.Beat),
        ("breath", sample => sample.Breath),
        ("simulated", _ => 1),
    ];

    /// <param name="path">Null to write nothing.</param>
    /// <param name="simulate">Hands every sample to its argument.</param>
    public static PatientRun WriteDuringRun(string? path, Func<Action<PatientSample>?, PatientRun> simulate)
    {
        if (path is null)
        {
            return simulate(null);
        }

        PatientRun? run = null;
        OutputFile.WriteContent(path, stream =>
        {
            using var csv = new CsvWriter(stream, Columns.Select(column => column.Name));
            var sampleCount = 0L;
            run = simulate(sample =>
            {
                if (sampleCount++ % (PatientSample.RateHz / RateHz) == 0)
                {
                    csv.WriteRow(Array.ConvertAll(Columns, column => column.Value(sample).RoundToDecimals(4)).AsSpan());
                }
            });
        });
        return run!;
    }
}

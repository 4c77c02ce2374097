namespace RigGateway.Models.Patient.Study;

/// <summary>One run of the pressure-volume study: an aorta, and the rate at which the heart is paced.</summary>
/// <param name="Aorta">Its name: normal, stiff, or the loss of compliance, such as C-10%.</param>
/// <param name="Compliance">Of the aorta, in mL/mmHg.</param>
/// <param name="TotalResistance">As published, in mmHg·s/mL. A tenth of it becomes the aorta's resistance.</param>
internal sealed record StudyCase(string Aorta, double Compliance, double TotalResistance, int Bpm)
{
    private static readonly StudyCase Normal = new("normal", 0.7, 1.28, 80);
    private static readonly StudyCase Stiff = new("stiff", 0.19, 3.66, 80);

    /// <summary>Five aortas at 80 bpm, then the normal and the stiff one at three other rates.</summary>
    public static IReadOnlyList<StudyCase> All { get; } =
    [
        Normal,
        new("C-10%", 0.63, 1.41, 80),
        new("C-20%", 0.56, 1.54, 80),
        new("C-40%", 0.42, 1.805, 80),
        Stiff,
        .. from aorta in new[] { Normal, Stiff } from bpm in (int[])[60, 100, 140] select aorta with { Bpm = bpm },
    ];

    /// <summary>The blood volume and the reading of the resistance were fitted to the published results.</summary>
    internal Physiology CreatePhysiology()
    {
        var rest = new Physiology();
        return rest with
        {
            BloodVolume = 5000,
            Systemic = rest.Systemic with
            {
                Aorta = new() { Compliance = Compliance, Resistance = TotalResistance / 10, Inertance = 0.00044 },
            },
            Autoregulation = rest.Autoregulation with { CoronaryOxygenGain = 30 },
        };
    }
}

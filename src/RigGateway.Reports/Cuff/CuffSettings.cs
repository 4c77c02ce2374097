using RigGateway.Models.Cuff;

namespace RigGateway.Reports.Cuff;

/// <summary>How a cuff is simulated and read. A value out of range is rejected even if it is not used.</summary>
internal sealed class CuffSettings
{
    private static readonly NumberInput SystolicRatio =
        new("systolic_ratio", "For `ratio`: the envelope's share of its maximum at systolic", "",
            ApiLimits.Cuff.SystolicRatio.Range);

    private static readonly NumberInput DiastolicRatio =
        new("diastolic_ratio", "The same at diastolic", "", ApiLimits.Cuff.DiastolicRatio.Range);

    private static readonly NumberInput Stiffness =
        new("stiffness", "Makes the artery so many times as stiff", "", ApiLimits.Cuff.Stiffness.Range);

    private static readonly NumberInput Noise =
        new("noise", "The standard deviation of Gaussian noise", "mmHg", ApiLimits.Cuff.Noise.Range);
    private static readonly NumberInput Hum =
        new("hum", "The amplitude of mains hum", "mmHg", ApiLimits.Cuff.Hum.Range);
    private static readonly NumberInput MovementAt =
        new("movement_at", "When the arm moves for a second", "s", ApiLimits.Cuff.MovementAt.Range)
        { DefaultDescription = "never" };

    private static readonly NumberInput MovementSize = new(
        "movement_size", "How far that raises the cuff's pressure", "mmHg", 10, -50, 50);

    private static readonly NumberInput Seed = new(
        "seed", "Chooses the noise, the movement and the people", "", 1, 0, int.MaxValue);

    private static readonly NumberInput Systolic = new(
        "systolic", "The test wave's highest pressure", "mmHg", 120, 40, 300);

    private static readonly NumberInput Diastolic = new("diastolic", "Its lowest pressure", "mmHg", 80, 20, 200);
    private static readonly NumberInput Bpm = new("bpm", "Its heart rate", "bpm", 60, 30, 200);

    private static readonly ChoiceInput<bool> Heights = new(
        "heights", "How a pulse is measured", ("peak", false), ("peak-to-trough", true));

    private static readonly ChoiceInput<double> Mains = new(
        "mains", "The frequency of the hum in Hz", ("50", 50), ("60", 60));

    private static readonly ChoiceInput<Artery> Preset =
        new("artery", "The artery under the cuff", ArteryCurve.Presets);

    private static readonly ChoiceInput<Instrument> Electronics = new(
        "instrument", "Two 12-bit converters, or one finer one",
        ("two-channel", Instrument.TwoChannel), ("18-bit", Instrument.Single18Bit), ("24-bit", Instrument.Single24Bit));

    public CuffSettings(InputValues values)
    {
        Oscillometer = new Oscillometer
        {
            PeakToTrough = values.GetChoice(Heights),
            SystolicRatio = values.GetNumberOrNull(SystolicRatio),
            DiastolicRatio = values.GetNumberOrNull(DiastolicRatio),
        };
        Cuff = new VirtualCuff
        {
            Artery = values.GetChoice(Preset).WithStiffness(values.GetNumber(Stiffness)),
            Instrument = values.GetChoice(Electronics),
            Disturbances = new Disturbances
            {
                NoiseMmHg = values.GetNumber(Noise),
                HumMmHg = values.GetNumber(Hum),
                MainsHz = values.GetChoice(Mains),
                MovementAtSeconds = values.GetNumberOrNull(MovementAt),
                MovementMmHg = values.GetNumber(MovementSize),
                Seed = (int)values.GetNumber(Seed),
            },
        };
        var studyNoise = values.GetNumberOrNull(Noise) ?? Population.DefaultNoiseMmHg;
        StudyCuff = Cuff with { Disturbances = Cuff.Disturbances with { NoiseMmHg = studyNoise } };
        Wave = new TestWave(values.GetNumber(Systolic), values.GetNumber(Diastolic), values.GetNumber(Bpm));
        if (Wave.SystolicMmHg < Wave.DiastolicMmHg + 10)
        {
            throw Systolic.CreateError(
                "pulse-too-small", CuffMessages.PulseTooSmall(Wave.SystolicMmHg, Wave.DiastolicMmHg));
        }
    }

    public static CuffSettings Default => new(new InputValues([], Message.Empty));

    public static InputDefinition[] ArteryInputs { get; } = [Preset, Stiffness];

    public static InputDefinition[] WaveInputs { get; } = [Systolic, Diastolic, Bpm];

    public static InputDefinition[] SignalInputs { get; } =
        [Electronics, Noise, Hum, Mains, MovementAt, MovementSize, Seed];

    public static InputDefinition[] All { get; } =
        [SystolicRatio, DiastolicRatio, Heights, .. ArteryInputs, .. WaveInputs, .. SignalInputs];

    public Oscillometer Oscillometer { get; }

    public VirtualCuff Cuff { get; }

    /// <summary>The cuff of a population study, which has noise by default.</summary>
    public VirtualCuff StudyCuff { get; }

    public TestWave Wave { get; }
}

using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Respiration;

/// <summary>Four elastic air spaces in series, of which the last three lie inside an elastic chest wall.</summary>
internal sealed record LungMechanics : ParameterGroup
{
    public AirSpace Larynx { get; init; } =
        new() { Resistance = 1.021, Compliance = 0.00127, UnstressedVolume = 0.0344 };

    public AirSpace Trachea { get; init; } =
        new() { Resistance = 0.3369, Compliance = 0.00238, UnstressedVolume = 0.00663 };

    public AirSpace Bronchi { get; init; } =
        new() { Resistance = 0.3063, Compliance = 0.0131, UnstressedVolume = 0.0187 };

    public AirSpace Alveoli { get; init; } = new() { Resistance = 0.0817, Compliance = 0.2, UnstressedVolume = 1.263 };

    [Unit("L/cmH2O")] public double ChestWallCompliance { get; init; } = 0.2445;

    /// <summary>At the end of a quiet expiration.</summary>
    [Unit("cmH2O", Min = -15, Max = 0)] public double RestingPleuralPressure { get; init; } = -5;

    /// <summary>The air inside the chest when the muscles rest, in litres.</summary>
    private double RestingChestVolume =>
        Trachea.UnstressedVolume + Bronchi.UnstressedVolume + Alveoli.UnstressedVolume
        - RestingPleuralPressure * (Trachea.Compliance + Bronchi.Compliance + Alveoli.Compliance);

    /// <summary>The rates are linear in the volumes, which the multirate integration relies on.</summary>
    public Breath ComputeBreath(in AirState air, double musclePressure, out AirState rates)
    {
        var expansion = air.Trachea + air.Bronchi + air.Alveoli - RestingChestVolume;
        var pleural = RestingPleuralPressure + musclePressure + expansion / ChestWallCompliance;
        var larynx = Larynx.GetRecoil(air.Larynx);
        var trachea = pleural + Trachea.GetRecoil(air.Trachea);
        var bronchi = pleural + Bronchi.GetRecoil(air.Bronchi);
        var alveoli = pleural + Alveoli.GetRecoil(air.Alveoli);

        var intoLarynx = -larynx / Larynx.Resistance;
        var intoTrachea = (larynx - trachea) / Trachea.Resistance;
        var intoBronchi = (trachea - bronchi) / Bronchi.Resistance;
        var intoAlveoli = (bronchi - alveoli) / Alveoli.Resistance;
        rates =
            new AirState(intoLarynx - intoTrachea, intoTrachea - intoBronchi, intoBronchi - intoAlveoli, intoAlveoli);
        return new Breath(
            pleural,
            MouthFlow: intoLarynx,
            AlveolarFlow: intoAlveoli,
            DeadSpace: air.Larynx + air.Trachea + air.Bronchi,
            AlveolarVolume: air.Alveoli,
            Inflation: expansion + air.Larynx - Larynx.UnstressedVolume);
    }
}

internal sealed record AirSpace : ParameterGroup
{
    /// <summary>Of the passage that leads into it.</summary>
    [Unit("cmH2O·s/L")] public required double Resistance { get; init; }

    [Unit("L/cmH2O")] public required double Compliance { get; init; }
    [Unit("L")] public required double UnstressedVolume { get; init; }

    public double GetRecoil(double volume) => (volume - UnstressedVolume) / Compliance;
}

/// <summary>The air in each space, in litres.</summary>
internal readonly record struct AirState(double Larynx, double Trachea, double Bronchi, double Alveoli);

/// <summary>Breathing at an instant, in cmH2O, L/s inwards and L. Inflation is the volume above rest.</summary>
internal readonly record struct Breath(
    double PleuralPressure, double MouthFlow, double AlveolarFlow, double DeadSpace, double AlveolarVolume,
    double Inflation)
{
    private const double MmHgPerCmH2O = 0.73556;

    public double LungVolume => DeadSpace + AlveolarVolume;

    public double ThoracicPressureMmHg => MmHgPerCmH2O * PleuralPressure;
}

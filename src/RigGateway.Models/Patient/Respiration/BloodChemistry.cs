using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Respiration;

/// <summary>The dissociation curves of Spencer et al. (1979), in which each gas displaces the other.</summary>
internal sealed record BloodChemistry : ParameterGroup
{
    private const double MillilitresPerMillimole = 0.0227;

    public DissociationCurve Oxygen { get; init; } = new()
    {
        Capacity = 9 * MillilitresPerMillimole,
        Exponent = 0.3836,
        HalfPressure = 14.99,
        Alpha = 0.03198,
        Beta = 0.008275,
    };

    public DissociationCurve CarbonDioxide { get; init; } = new()
    {
        Capacity = 86.11 * MillilitresPerMillimole,
        Exponent = 1.819,
        HalfPressure = 194.4,
        Alpha = 0.05591,
        Beta = 0.03255,
    };

    /// <summary>
    /// Used for the saturation alone: the content that blood can carry is the oxygen curve's capacity.
    /// </summary>
    [Unit("g/mL")] public double Haemoglobin { get; init; } = 0.15;

    [Unit("mL/g")] public double HaemoglobinCapacity { get; init; } = 1.34;
    [Unit("1/mmHg", Min = 0)] public double OxygenSolubility { get; init; } = 0.00003;

    /// <summary>Inverts both curves at once, which comes to a quadratic in the oxygen pressure.</summary>
    public ArterialBlood AnalyzeContent(Gases content)
    {
        var (o2, co2) = (Oxygen, CarbonDioxide);
        var oxygen = o2.GetUnshiftedPressure(Math.Clamp(content.O2, 1e-6, 0.999999 * o2.Capacity));
        var carbonDioxide = co2.GetUnshiftedPressure(content.CO2);

        var a = co2.Beta + co2.Alpha * o2.Beta * carbonDioxide;
        var b = 1 + o2.Beta * carbonDioxide - co2.Beta * oxygen - o2.Alpha * co2.Alpha * oxygen * carbonDioxide;
        var c = oxygen * (1 + o2.Alpha * carbonDioxide);
        var po2 = (Math.Sqrt(b * b + 4 * a * c) - b) / (2 * a);

        var saturation = (content.O2 - OxygenSolubility * po2) / (HaemoglobinCapacity * Haemoglobin);
        return new ArterialBlood(
            content, new Gases(po2, carbonDioxide / co2.GetAffinity(po2)), Math.Min(1, saturation));
    }
}

/// <summary>A Hill curve of content against partial pressure, shifted by the pressure of the other gas.</summary>
internal sealed record DissociationCurve : ParameterGroup
{
    [Unit("mL/mL")] public required double Capacity { get; init; }

    /// <summary>The reciprocal of the Hill coefficient.</summary>
    [Unit("")] public required double Exponent { get; init; }

    /// <summary>Where the curve is half way up, in the absence of the other gas.</summary>
    [Unit("mmHg")] public required double HalfPressure { get; init; }

    /// <summary>How much the other gas lowers the affinity.</summary>
    [Unit("1/mmHg")] public required double Alpha { get; init; }

    /// <summary>How soon that effect levels off.</summary>
    [Unit("1/mmHg")] public required double Beta { get; init; }

    public double GetAffinity(double otherPressure) => (1 + Beta * otherPressure) / (1 + Alpha * otherPressure);

    /// <summary>The content at equilibrium, and its slopes against this gas's pressure and the other's.</summary>
    public (double Content, double OwnSlope, double CrossSlope) GetEquilibrium(double pressure, double otherPressure)
    {
        var odds = Math.Pow(pressure * GetAffinity(otherPressure) / HalfPressure, 1 / Exponent);
        var content = Capacity * odds / (1 + odds);
        var logSlope = content / (Exponent * (1 + odds));
        var affinityLogSlope = Beta / (1 + Beta * otherPressure) - Alpha / (1 + Alpha * otherPressure);
        return (content, logSlope / pressure, logSlope * affinityLogSlope);
    }

    /// <summary>The pressure that gives a content in the absence of the other gas.</summary>
    public double GetUnshiftedPressure(double content) =>
        HalfPressure * Math.Pow(content / (Capacity - content), Exponent);
}

using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Respiration;

/// <summary>The pull of the diaphragm: a parabola in inspiration, then an exponential release.</summary>
internal sealed record RespiratoryMuscles : ParameterGroup
{
    private const double MinRate = 4;
    private const double TimeConstantsPerExpiration = 5;
    private static readonly double Unreleased = Math.Exp(-TimeConstantsPerExpiration);

    [Unit("1/min", Min = MinRate, Max = 60)] public double Rate { get; init; } = 12;

    /// <summary>At the end of inspiration.</summary>
    [Unit("cmH2O", Max = 0)] public double Pressure { get; init; } = -5;

    /// <summary>The length of inspiration over that of expiration.</summary>
    [Unit("", Min = 0.2, Max = 1)] public double InspiratoryRatio { get; init; } = 0.6;

    public double GetPeriod(double addedRate) => 60 / Math.Max(MinRate, Rate + addedRate);

    public double GetAmplitude(double addedDepth) => Math.Min(0, Pressure - addedDepth);

    /// <summary>The fraction of the breath's amplitude that the muscles exert.</summary>
    public double GetEffort(double sinceOnset, double period)
    {
        var expiration = period / (1 + InspiratoryRatio);
        var inspiration = period - expiration;
        return sinceOnset <= inspiration
            ? sinceOnset * (period - sinceOnset) / (inspiration * expiration)
            : (Math.Exp(-TimeConstantsPerExpiration * (sinceOnset - inspiration) / expiration) - Unreleased)
                / (1 - Unreleased);
    }
}

using System.Runtime.CompilerServices;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Circulation;

internal sealed record SystemicBeds : ParameterGroup
{
    public VascularBed Coronary { get; init; } = new()
    {
        ArteriolarCompliance = 0.1488,
        ArteriolarUnstressedVolume = 24,
        Resistance = 19.71,
        VenousCompliance = 2.499,
        VenousUnstressedVolume = 98.21,
        VenousResistance = 0.224,
        TissueVolume = 284,
        OxygenUse = 24,
    };

    public VascularBed Brain { get; init; } = new()
    {
        ArteriolarCompliance = 0.5208,
        ArteriolarUnstressedVolume = 72.13,
        Resistance = 6.6667,
        VenousCompliance = 7.497,
        VenousUnstressedVolume = 294.64,
        VenousResistance = 0.075,
        TissueVolume = 1300,
        OxygenUse = 47.502,
    };

    public VascularBed Muscle { get; init; } = new()
    {
        ArteriolarCompliance = 0.8184,
        ArteriolarUnstressedVolume = 105.8,
        Resistance = 2.106,
        VenousCompliance = 10.997,
        VenousUnstressedVolume = 503.26,
        VenousResistance = 0.05,
        TissueVolume = 31200,
        OxygenUse = 51.6,
    };

    public VascularBed Splanchnic { get; init; } = new()
    {
        ArteriolarCompliance = 1.1532,
        ArteriolarUnstressedVolume = 274.4,
        Resistance = 2.49,
        VenousCompliance = 42.777,
        VenousUnstressedVolume = 1435.4,
        VenousResistance = 0.038,
        TissueVolume = 2673,
        OxygenUse = 108.419,
    };

    /// <summary>The kidneys, the skin and all that the other beds leave out.</summary>
    public VascularBed Extrasplanchnic { get; init; } = new()
    {
        ArteriolarCompliance = 1.0788,
        ArteriolarUnstressedVolume = 134.64,
        Resistance = 1.655,
        VenousCompliance = 14,
        VenousUnstressedVolume = 640.73,
        VenousResistance = 0.04,
        TissueVolume = 262,
        OxygenUse = 14.683,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PerBed<VascularBed> GetAll() => new(Coronary, Brain, Muscle, Splanchnic, Extrasplanchnic);

    /// <summary>The one pressure that the arterioles of all beds share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GetArteriolarPressure(double volume)
    {
        var (stressed, compliance) = (volume, 0.0);
        foreach (var bed in GetAll())
        {
            stressed -= bed.ArteriolarUnstressedVolume;
            compliance += bed.ArteriolarCompliance;
        }

        return stressed / compliance;
    }
}

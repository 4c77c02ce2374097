using System.Runtime.CompilerServices;
using RigGateway.Models.Patient.Parameters;

namespace RigGateway.Models.Patient.Circulation;

/// <summary>The arterioles, tissue and veins of a group of organs.</summary>
internal sealed record VascularBed : ParameterGroup
{
    [Unit("mL/mmHg")] public required double ArteriolarCompliance { get; init; }
    [Unit("mL")] public required double ArteriolarUnstressedVolume { get; init; }

    /// <summary>Of the arterioles, before the nerves and autoregulation act on them.</summary>
    [Unit("mmHg·s/mL")] public required double Resistance { get; init; }

    [Unit("mL/mmHg")] public required double VenousCompliance { get; init; }
    [Unit("mL")] public required double VenousUnstressedVolume { get; init; }
    [Unit("mmHg·s/mL")] public required double VenousResistance { get; init; }
    [Unit("mL")] public required double TissueVolume { get; init; }
    [Unit("mL/min")] public required double OxygenUse { get; init; }

    public double GetVenousPressure(double volume, double unstressedVolumeChange) =>
        (volume - VenousUnstressedVolume - unstressedVolumeChange) / VenousCompliance;

    public double GetArteriolarVolume(double pressure) => ArteriolarUnstressedVolume + ArteriolarCompliance * pressure;
}

/// <summary>The indices of the five systemic beds in a <see cref="PerBed{T}"/>.</summary>
internal static class BedIndex
{
    public const int Coronary = 0;
    public const int Brain = 1;
    public const int Muscle = 2;
    public const int Splanchnic = 3;
    public const int Extrasplanchnic = 4;
    public const int Count = 5;
}

[InlineArray(BedIndex.Count)]
internal struct PerBed<T>
{
    private T _coronary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PerBed(T coronary, T brain, T muscle, T splanchnic, T extrasplanchnic)
    {
        _coronary = coronary;
        this[BedIndex.Brain] = brain;
        this[BedIndex.Muscle] = muscle;
        this[BedIndex.Splanchnic] = splanchnic;
        this[BedIndex.Extrasplanchnic] = extrasplanchnic;
    }
}

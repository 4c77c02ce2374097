namespace RigGateway.Models.Cuff;

/// <summary>The artery under a cuff, as the two exponentials of Babbs (2012). Smaller constants are stiffer.</summary>
/// <param name="CollapsePerMmHg">How quickly it empties when the cuff's pressure is the greater: a.</param>
/// <param name="DistensionPerMmHg">How quickly it stiffens when its own pressure is the greater: b.</param>
public sealed record Artery(double CollapsePerMmHg, double DistensionPerMmHg)
{
    private const double RadiusCm = 0.12;
    private const double LengthCm = 10;

    internal const double UnloadedVolumeMl = Math.PI * RadiusCm * RadiusCm * LengthCm;

    /// <summary>A healthy brachial artery.</summary>
    public static Artery Normal { get; } = new(0.11, 0.03);

    /// <summary>An artery that needs about 1.4 times the pressure for the same change of volume.</summary>
    public static Artery Stiff { get; } = new(0.076, 0.021);

    /// <summary>An artery that needs about 0.7 times the pressure for the same change of volume.</summary>
    public static Artery Compliant { get; } = new(0.158, 0.0432);

    /// <summary>An artery that collapses normally and swells further.</summary>
    public static Artery GreaterDistension { get; } = new(0.11, 0.0244);

    /// <summary>This artery, needing so many times the pressure for the same change of volume.</summary>
    public Artery WithStiffness(double factor) => new(CollapsePerMmHg / factor, DistensionPerMmHg / factor);

    /// <summary>The volume in mL when the pressure inside exceeds the cuff's by the given amount.</summary>
    public double GetVolumeMl(double transmuralMmHg) => UnloadedVolumeMl * (transmuralMmHg < 0
        ? Math.Exp(CollapsePerMmHg * transmuralMmHg)
        : 1 + CollapsePerMmHg / DistensionPerMmHg * (1 - Math.Exp(-DistensionPerMmHg * transmuralMmHg)));
}

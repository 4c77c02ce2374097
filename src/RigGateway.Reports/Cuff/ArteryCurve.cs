using MathNet.Numerics;
using RigGateway.Models.Cuff;

namespace RigGateway.Reports.Cuff;

/// <summary>An artery's volume in mL against its transmural pressure in mmHg.</summary>
/// <param name="InUse">Whether it is the one under the virtual cuff.</param>
internal sealed record ArteryCurve(string Name, bool InUse, double[] X, double[] Y)
{
    public static (string Name, Artery Artery)[] Presets { get; } =
    [
        ("normal", Artery.Normal), ("stiff", Artery.Stiff), ("compliant", Artery.Compliant),
        ("greater-distension", Artery.GreaterDistension),
    ];

    /// <summary>Bolic's four arteries, and the one in use if it is none of them.</summary>
    public static IReadOnlyList<ArteryCurve> CreateAll(Artery inUse)
    {
        var mmHg = Generate.LinearRange(-60, 2, 140);
        return
        [
            .. Presets.Append((Name: "adjusted", Artery: inUse)).DistinctBy(preset => preset.Artery).Select(preset =>
                new ArteryCurve(
                    preset.Name, preset.Artery == inUse, mmHg,
                    [.. mmHg.Select(pressure => preset.Artery.GetVolumeMl(pressure).RoundToDecimals(4))])),
        ];
    }
}

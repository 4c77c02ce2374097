using System.Text.Json.Serialization;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>
/// One model's fit, in the units of <see cref="Windkessel"/>. An element is null if the model lacks it, or if the data
/// do not determine it, which <see cref="Note"/> then explains.
/// </summary>
public sealed record ModelFit
{
    internal ModelFit(double? r, double? c, double? zc, double? l, double? floorMmHg, double? rmsMmHg) =>
        (R, C, Zc, L, FloorMmHg, RmsMmHg) = (r, c, zc, l, floorMmHg, rmsMmHg);

    /// <summary>The peripheral resistance, in mmHg·s/mL.</summary>
    public double? R { get; }

    /// <summary>The compliance, in mL/mmHg.</summary>
    public double? C { get; }

    /// <summary>The characteristic impedance, in mmHg·s/mL.</summary>
    public double? Zc { get; }

    /// <summary>The inertance, in mmHg·s²/mL.</summary>
    public double? L { get; }

    /// <summary>The pressure at zero flow, held or fitted.</summary>
    public double? FloorMmHg { get; }

    /// <summary>The root mean square of measured less modelled pressure, over every fitted sample.</summary>
    public double? RmsMmHg { get; }

    /// <summary>They allow for correlated residuals, and for a misfit that every beat repeats.</summary>
    public StandardErrors StandardErrors { get; internal init; } = new(null, null, null, null, null);

    /// <summary>Akaike's criterion above the best model's, counting only independent residuals.</summary>
    public double? DeltaAic { get; internal init; }

    /// <summary>The rank by that criterion, from 1.</summary>
    public int? Rank { get; internal init; }

    /// <summary>The elements that the data do not determine: any of "r", "c", "zc" and "l".</summary>
    public IReadOnlyList<string> NotIdentifiable { get; internal init; } = [];

    /// <summary>A remark on this fit, in English.</summary>
    [JsonIgnore]
    public string? Note => LocalizedNote?.ToString();

    [JsonInclude]
    [JsonPropertyName("note")]
    internal Message? LocalizedNote { get; init; }

    /// <summary>The model's pressure at each point of the averaged beat.</summary>
    public IReadOnlyList<double>? PressureMmHg { get; internal init; }

    internal static Dictionary<WindkesselKind, ModelFit?> CreateEmptyFits() =>
        Enum.GetValues<WindkesselKind>().ToDictionary(kind => kind, ModelFit? (_) => null);
}

/// <summary>The standard error of each value, in its own unit; null for one that was not fitted.</summary>
public sealed record StandardErrors
{
    internal StandardErrors(double? r, double? c, double? zc, double? l, double? floorMmHg) =>
        (R, C, Zc, L, FloorMmHg) = (r, c, zc, l, floorMmHg);

    /// <summary>Of <see cref="ModelFit.R"/>.</summary>
    public double? R { get; }

    /// <summary>Of <see cref="ModelFit.C"/>.</summary>
    public double? C { get; }

    /// <summary>Of <see cref="ModelFit.Zc"/>.</summary>
    public double? Zc { get; }

    /// <summary>Of <see cref="ModelFit.L"/>.</summary>
    public double? L { get; }

    /// <summary>Of <see cref="ModelFit.FloorMmHg"/>.</summary>
    public double? FloorMmHg { get; }
}

/// <summary>The samples behind the fits.</summary>
public sealed record FittedSamples
{
    internal FittedSamples(double seconds, int segments, bool onePeriod) =>
        (Seconds, Stretches, OnePeriod) = (seconds, segments, onePeriod);

    /// <summary>How much of the recording was fitted.</summary>
    public double Seconds { get; }

    /// <summary>In how many unbroken parts.</summary>
    public int Stretches { get; }

    /// <summary>Whether the whole signal was taken as one period, and not only the beats found in it.</summary>
    public bool OnePeriod { get; }
}

using System.Text.Json.Serialization;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Analysis;

/// <summary>How wave separation finds the characteristic impedance.</summary>
public enum ZcRule
{
    /// <summary>The mean modulus of harmonics 3 to 10.</summary>
    Harmonics,

    /// <summary>The slope of pressure on flow over the first 60 ms from the foot.</summary>
    Slope,
}

/// <summary>What is known about a recording, and the choices of its analysis.</summary>
public sealed record AnalysisOptions
{
    /// <summary>Where the flow probe sits.</summary>
    public FlowPosition FlowPosition { get; init; }

    /// <summary>False if the signals share no time axis, so that only their means can be combined.</summary>
    public bool Simultaneous { get; init; } = true;

    /// <summary>When a pump's valve went to systole or back, in seconds and in time order.</summary>
    internal IReadOnlyList<(double Time, bool Systole)> Edges { get; init; } = [];

    /// <summary>A second pressure downstream, in mmHg.</summary>
    internal Signal? Distal { get; init; }

    /// <summary>False if another board timed <see cref="Distal"/>, too loosely for a transit time.</summary>
    internal bool DistalSharesClock { get; init; } = true;

    /// <summary>The length of tube between the pressure and <see cref="Distal"/>.</summary>
    [JsonInclude]
    internal double? DistanceM { get; init; }

    /// <summary>The pressure upstream of the valve, in mmHg and on the same clock.</summary>
    internal Signal? Ventricle { get; init; }

    /// <summary>The fluid's density, for the valve's area.</summary>
    [JsonInclude]
    internal double DensityGPerMl { get; init; } = 1;

    /// <summary>The rests that are known without a search.</summary>
    internal IReadOnlyList<RestSample> Rests { get; init; } = [];

    /// <summary>Where to search for rests, if not only in the analysed signals. It is enumerated on demand.</summary>
    internal IEnumerable<(Signal Pressure, Signal Flow)>? RestSearchSignals { get; init; }

    /// <summary>Whether outliers may be replaced in the signals' own memory, which saves a copy.</summary>
    internal bool MayOverwriteSamples { get; init; }

    /// <summary>Analyses all beats together even if the state changes, and not the longest steady segment.</summary>
    public bool MixStates { get; init; }

    /// <summary>How far the pressure is behind the flow, in seconds. The flow is moved by this much.</summary>
    public double PressureDelay { get; init; }

    /// <summary>
    /// The pressure at zero flow. Unless given, it is that of a rest in the signals. With no rest it is estimated for
    /// an outflow, and otherwise zero.
    /// </summary>
    public double? FloorMmHg { get; init; }

    /// <summary>Whether least squares fits the floor too, where it is not given.</summary>
    public bool FitFloor { get; init; }

    /// <summary>A resistance that least squares must keep, in mmHg·s/mL.</summary>
    public double? R { get; init; }

    /// <summary>A compliance that least squares must keep, in mL/mmHg.</summary>
    public double? C { get; init; }

    /// <summary>
    /// A characteristic impedance for least squares to keep and wave separation to use, in mmHg·s/mL.
    /// </summary>
    public double? Zc { get; init; }

    /// <summary>An inertance that least squares must keep, in mmHg·s²/mL.</summary>
    public double? L { get; init; }

    /// <summary>Fits the whole signal as one period, even if it does not end where it began.</summary>
    public bool OnePeriod { get; init; }

    /// <summary>How wave separation finds Zc, where it is not given.</summary>
    public ZcRule ZcRule { get; init; }
}

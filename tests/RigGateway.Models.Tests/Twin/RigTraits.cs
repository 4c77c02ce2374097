using RigGateway.Models.Signals;

namespace RigGateway.Models.Tests.Twin;

/// <summary>The shape of the pump's ejection.</summary>
public enum StrokeShape
{
    SinSquared,
    HalfSine,
    Square,
    Triangle,
    FrontLoaded,
    LatePeak,
    Ramp,
    TwoHumps,
    EndsEarly,
    Spike,
    Stretched,
    RunsOn,
    PressureDriven,
}

/// <summary>A rig's settings. The defaults give about 130/80 mmHg and 5.1 L/min.</summary>
internal sealed record RigTraits
{
    public double R { get; init; } = 1.24;
    public double C { get; init; } = 1.15;
    public double Zc { get; init; }

    /// <summary>The part of the tap's mean pressure drop that grows with the square of the flow.</summary>
    public double Turbulence { get; init; }
    public double Floor { get; init; }
    public double Bpm { get; init; } = 60;
    public double Duty { get; init; } = 0.4;
    public double MeanFlow { get; init; } = 85;
    public StrokeShape StrokeShape { get; init; }
    public double Delay { get; init; } = 0.04;

    /// <summary>The time constant with which the flow follows the stroke, and so runs on after it.</summary>
    public double RunOn { get; init; }
    public bool Pumping { get; init; } = true;

    /// <summary>The rate of the gateway's edges: null if they drive the pump, zero if there are none.</summary>
    public double? EdgeBpm { get; init; }
    public double PressureHz { get; init; } = 100;
    public double PressureLag { get; init; }
    public double Noise { get; init; } = 0.5;
    public bool HasPressure { get; init; } = true;
    public double HighestMmHg { get; init; } = double.PositiveInfinity;

    /// <summary>Whether the transducer sits in the pump, where the pressure drops to nothing between strokes.</summary>
    public bool InVentricle { get; init; }
    public FlowPosition Probe { get; init; } = FlowPosition.Outflow;

    /// <summary>The configured position of the probe, if it differs from the actual one.</summary>
    public FlowPosition? Told { get; init; }
    public double HighestMlPerS { get; init; } = double.PositiveInfinity;
    public double FlowHz { get; init; } = 10;
    public double FlowWidth { get; init; } = 0.1;
    public double FlowLag { get; init; }

    /// <summary>The time constant of a meter that smooths its readings.</summary>
    public double FlowTau { get; init; }
    public double FlowJitter { get; init; }
    public double FlowNoise { get; init; } = 0.7;
    public bool HasFlow { get; init; } = true;

    /// <summary>The mean rate of failed reads, each of which gives <see cref="OutlierValue"/>.</summary>
    public double OutliersPerSecond { get; init; }
    public double OutlierValue { get; init; } = -1;

    /// <summary>Whether reads of the flow fail too, and not only those of the pressure.</summary>
    public bool HasFlowOutliers { get; init; }
}

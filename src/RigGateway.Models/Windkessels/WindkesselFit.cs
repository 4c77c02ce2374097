using RigGateway.Models.Signals;

namespace RigGateway.Models.Windkessels;

/// <summary>The values that a fit must keep. Whatever is null is fitted.</summary>
public sealed record HeldValues
{
    /// <summary>The peripheral resistance, in mmHg·s/mL.</summary>
    public double? R { get; init; }

    /// <summary>The compliance, in mL/mmHg.</summary>
    public double? C { get; init; }

    /// <summary>The characteristic impedance, in mmHg·s/mL.</summary>
    public double? Zc { get; init; }

    /// <summary>The inertance, in mmHg·s²/mL.</summary>
    public double? L { get; init; }

    /// <summary>The pressure at zero flow. It is held at zero by default, as few recordings determine it.</summary>
    public double? FloorMmHg { get; init; } = 0;
}

/// <summary>The Windkessel that best explains a pressure by an inflow.</summary>
public sealed record WindkesselFit
{
    internal WindkesselFit(Windkessel model, double floorMmHg, double rmsMmHg) =>
        (Model, FloorMmHg, RmsMmHg) = (model, floorMmHg, rmsMmHg);

    /// <summary>The fitted model. An element that the data do not determine comes out tiny or huge.</summary>
    public Windkessel Model { get; internal init; }

    /// <summary>The pressure at zero flow, held or fitted.</summary>
    public double FloorMmHg { get; }

    /// <summary>The root mean square of measured less modelled pressure.</summary>
    public double RmsMmHg { get; }

    /// <summary>
    /// Fits by least squares on pressure, in the periodic steady state. Time is linear in the samples.
    /// </summary>
    /// <param name="kind">The model to fit.</param>
    /// <param name="pressure">Whole beats, in mmHg. Missing samples are excluded.</param>
    /// <param name="inflow">The flow at the same times, in mL/s, with no gap.</param>
    /// <param name="held">The values not to fit.</param>
    /// <param name="cancellation">Checked before each pass over the samples.</param>
    /// <exception cref="ArgumentException">The inflow has a gap, or is not sampled at the pressure's times.</exception>
    /// <returns>Null unless the mean flow is positive and the mean pressure is above the floor.</returns>
    public static WindkesselFit? Find(
        WindkesselKind kind, Signal pressure, Signal inflow, HeldValues? held = null,
        CancellationToken cancellation = default)
    {
        if (SampledFlow.GetValidatedValues(inflow).Length != pressure.Count
            || Math.Abs(pressure.RateHz / inflow.RateHz - 1) > 1e-6
            || inflow.GetIndex(pressure.Start) != 0)
        {
            throw new ArgumentException("Pressure and inflow must be sampled at the same times.", nameof(inflow));
        }

        return new FitSearch(pressure, inflow, held ?? new HeldValues(), cancellation).FindFit(kind);
    }
}

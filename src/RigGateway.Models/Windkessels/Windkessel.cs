using System.Numerics;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Windkessels;

/// <summary>A lumped model of the arteries, in mmHg, mL and seconds. Its pressures are above venous pressure.</summary>
public sealed record Windkessel
{
    internal const double MinElement = 1e-9;

    internal const double MaxElement = 1e9;

    /// <summary>Creates a model. A value for an element that the kind lacks is ignored.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// One of the kind's elements is not between 1e-9 and 1e9.
    /// </exception>
    public Windkessel(WindkesselKind kind, double r, double c, double zc = 0, double l = 0)
    {
        Kind = Enum.IsDefined(kind) ? kind : throw new ArgumentOutOfRangeException(nameof(kind));
        R = ValidateElement(r, nameof(r));
        C = ValidateElement(c, nameof(c));
        Zc = kind.HasZc() ? ValidateElement(zc, nameof(zc)) : 0;
        L = kind.HasL() ? ValidateElement(l, nameof(l)) : 0;
    }

    /// <summary>Which elements the model has, and how they are joined.</summary>
    public WindkesselKind Kind { get; }

    /// <summary>The peripheral resistor alone, in mmHg·s/mL.</summary>
    public double R { get; }

    /// <summary>The compliance, in mL/mmHg.</summary>
    public double C { get; }

    /// <summary>The characteristic impedance, in mmHg·s/mL; zero where the kind has none.</summary>
    public double Zc { get; }

    /// <summary>The inertance, in mmHg·s²/mL; zero where the kind has none.</summary>
    public double L { get; }

    /// <summary>The time constant τ = RC of the diastolic decay, in seconds.</summary>
    public double TimeConstant => R * C;

    /// <summary>Mean pressure over mean flow, in mmHg·s/mL.</summary>
    public double TotalResistance => Kind == WindkesselKind.Wk4p ? R : R + Zc;

    /// <summary>How slowly a parallel inertance takes the flow over from Zc, in seconds.</summary>
    internal double BypassTimeConstant => Kind == WindkesselKind.Wk4p ? L / Zc : 1;

    /// <summary>A healthy adult's values: R 1, C 1, Zc 0.05 and L 0.005.</summary>
    public static Windkessel CreateTextbook(WindkesselKind kind) => new(kind, r: 1, c: 1, zc: 0.05, l: 0.005);

    /// <summary>The input impedance at a frequency, in mmHg·s/mL.</summary>
    public Complex GetImpedance(double frequencyHz)
    {
        var s = new Complex(0, Math.Tau * frequencyHz);
        var proximal = Kind == WindkesselKind.Wk4p ? s * L * Zc / (Zc + s * L) : Zc + s * L;
        return proximal + R / (1 + s * TimeConstant);
    }

    /// <summary>The beat that the textbook inflow settles to, in closed form.</summary>
    public TextbookResponse Settle(TextbookInflow inflow) => new(this, inflow, startMmHg: null);

    /// <summary>The textbook inflow's transient from a starting pressure to the settled beat, in closed form.</summary>
    public TextbookResponse SimulateTransient(TextbookInflow inflow, double startMmHg) => new(this, inflow, startMmHg);

    /// <summary>The pressure that an inflow in mL/s settles to, if the whole signal repeats for ever.</summary>
    /// <remarks>Exact for a flow that is linear between its samples. The flow may have no gap.</remarks>
    public Signal Settle(Signal inflow) =>
        ComputeResponse(inflow, WindkesselState.GetSteadyState(this, inflow), periodic: true);

    /// <summary>The pressure under an inflow in mL/s, from a starting pressure in the compliance.</summary>
    /// <remarks>Exact for a flow that is linear between its samples. The flow may have no gap.</remarks>
    public Signal SimulateTransient(Signal inflow, double startMmHg) =>
        ComputeResponse(inflow, new WindkesselState(startMmHg, 0), periodic: false);

    internal static bool IsElement(double value) => value is >= MinElement and <= MaxElement;

    internal static double ClampElement(double value) => Math.Clamp(value, MinElement, MaxElement);

    /// <summary>The pressure at the inlet, given the inflow in mL/s and its slope in mL/s².</summary>
    internal double GetPressure(WindkesselState state, double flow, double flowSlope) =>
        state.ChamberMmHg
        + (Kind == WindkesselKind.Wk4p ? Zc * (flow - state.BypassMlPerS) : Zc * flow + L * flowSlope);

    private Signal ComputeResponse(Signal inflow, WindkesselState state, bool periodic)
    {
        var flow = SampledFlow.GetValidatedValues(inflow);
        var step = new WindkesselStep(this, 1 / inflow.RateHz);
        var pressure = new double[flow.Length];
        for (var i = 0; i < flow.Length; i++)
        {
            state = i == 0 ? state : step.AdvanceState(state, flow[i - 1], flow[i]);
            pressure[i] =
                GetPressure(state, flow[i], SampledFlow.GetCentralDifference(flow, i, periodic) * inflow.RateHz);
        }

        return new Signal(pressure, inflow.RateHz, inflow.Start);
    }

    private static double ValidateElement(double value, string name) => IsElement(value)
        ? value
        : throw new ArgumentOutOfRangeException(name, value, "A Windkessel's element is between 1e-9 and 1e9.");
}

using RigGateway.Models.Beats;

namespace RigGateway.Models.Windkessels;

/// <summary>A Windkessel's pressure under the textbook inflow. It is a closed form, so it has no step size.</summary>
public sealed class TextbookResponse
{
    // The transient: how far the state at time zero is from the settled one.
    private readonly WindkesselState _transient;

    internal TextbookResponse(Windkessel model, TextbookInflow inflow, double? startMmHg)
    {
        (Model, Inflow) = (model, inflow);
        if (startMmHg is { } start)
        {
            var settled = GetSteadyStateAt(0);
            _transient = double.IsFinite(start)
                ? new WindkesselState(start - settled.ChamberMmHg, -settled.BypassMlPerS)
                : throw new ArgumentOutOfRangeException(nameof(startMmHg), start, "A starting pressure is finite.");
        }
    }

    /// <summary>The model that responds.</summary>
    public Windkessel Model { get; }

    /// <summary>The flow that drives it.</summary>
    public TextbookInflow Inflow { get; }

    /// <summary>The pressure at the inlet, in mmHg, some seconds after the start of the first systole.</summary>
    public double PressureAt(double time) =>
        Model.GetPressure(GetStateAt(time), Inflow.At(time), Inflow.GetSlopeAt(time));

    /// <summary>The flow through the peripheral resistance at that time, in mL/s.</summary>
    public double GetOutflowAt(double time) => GetStateAt(time).ChamberMmHg / Model.R;

    /// <summary>The pressure in the compliance after the first systole, if no further beat came.</summary>
    internal double GetDecayAt(double time) =>
        GetStateAt(Inflow.Systole).ChamberMmHg * Math.Exp((Inflow.Systole - time) / Model.TimeConstant);

    /// <summary>The pressures of one beat, counted from zero. A settled response's beats are all alike.</summary>
    public BloodPressure Beat(int index = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        var start = index * Inflow.Period;
        var meanTransient = new WindkesselState(
            _transient.ChamberMmHg * GetMeanDecay(Model.TimeConstant),
            _transient.BypassMlPerS * GetMeanDecay(Model.BypassTimeConstant));
        var mean = Model.TotalResistance * Inflow.StrokeMl / Inflow.Period + Model.GetPressure(meanTransient, 0, 0);
        return new BloodPressure(FindExtreme(+1), FindExtreme(-1), mean);

        double GetMeanDecay(double tau) =>
            Math.Exp(-start / tau) * FirstOrderLag.GetDecayedFraction(Inflow.Period / tau) * tau / Inflow.Period;

        double FindExtreme(int sign) => sign * Math.Max(
            FindMaximum(sign, start, start + Inflow.Systole),
            FindMaximum(sign, start + Inflow.Systole, start + Inflow.Period));
    }

    /// <summary>Scans a smooth segment, then ever finer around its best point.</summary>
    private double FindMaximum(int sign, double from, double to)
    {
        var (best, bestTime) = (double.NegativeInfinity, from);
        foreach (var points in (ReadOnlySpan<int>)[96, 16, 16, 16])
        {
            var step = (to - from) / points;
            for (var i = 0; i <= points; i++)
            {
                if (sign * PressureAt(from + i * step) is var value && value > best)
                {
                    (best, bestTime) = (value, from + i * step);
                }
            }

            (from, to) = (Math.Max(from, bestTime - step), Math.Min(to, bestTime + step));
        }

        return best;
    }

    private WindkesselState GetStateAt(double time)
    {
        var settled = GetSteadyStateAt(time);
        return _transient == default ? settled : new WindkesselState(
            settled.ChamberMmHg + _transient.ChamberMmHg * Math.Exp(-time / Model.TimeConstant),
            settled.BypassMlPerS + _transient.BypassMlPerS * Math.Exp(-time / Model.BypassTimeConstant));
    }

    private WindkesselState GetSteadyStateAt(double time) => new(
        Model.R * Inflow.GetLagResponse(Model.TimeConstant, time),
        Model.Kind == WindkesselKind.Wk4p ? Inflow.GetLagResponse(Model.BypassTimeConstant, time) : 0);
}

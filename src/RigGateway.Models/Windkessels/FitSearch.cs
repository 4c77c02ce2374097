using RigGateway.Models.Signals;
using static RigGateway.Models.Windkessels.Windkessel;

namespace RigGateway.Models.Windkessels;

/// <summary>
/// Unbroken whole beats, which a model takes as one period. Both signals are sampled at the same times.
/// </summary>
internal readonly record struct FitSegment(Signal Pressure, Signal Inflow);

/// <summary>Least squares on the logarithms of a Windkessel's elements, which keeps them positive.</summary>
internal sealed class FitSearch(IReadOnlyList<FitSegment> segments, HeldValues held, CancellationToken cancellation)
{
    // The floor moves in steps of this size, which weigh about as much as a step in a logarithm.
    private const double FloorUnitMmHg = 100;

    private readonly LevenbergSolver _solver = new(FitResiduals.ColumnCount);
    private readonly NormalEquations _trial = new(FitResiduals.ColumnCount);

    public FitSearch(Signal pressure, Signal inflow, HeldValues held, CancellationToken cancellation)
        : this([new FitSegment(pressure, inflow)], held, cancellation)
    {
    }

    public int MaxIterations { get; init; } = 120;

    /// <summary>The search ends when a step would lower the cost by less than this fraction of it.</summary>
    public double Tolerance { get; init; } = 1e-8;

    /// <summary>Starts from the means and a scan of τ; a four-element model starts from the best wk3.</summary>
    public WindkesselFit? FindFit(WindkesselKind kind)
    {
        var (pressure, flow) = (GetMean(segment => segment.Pressure), GetMean(segment => segment.Inflow));
        var floor = held.FloorMmHg ?? Math.Min(0, pressure - 20);
        var head = pressure - floor;
        if (!(head > 0 && flow > 0 && double.IsFinite(head / flow)))
        {
            return null;
        }

        var (r, simpler) = (head / flow, kind.HasL() ? WindkesselKind.Wk3 : kind);
        var start = Enumerable.Range(-3, 6)
            .Select(power => CreateModel(simpler, r, Math.Pow(3, power) / r, 0.03 * r, 0))
            .MinBy(model => EvaluateCost(model, floor, _trial))!;
        var fit = RefineFit(start, floor);
        if (!kind.HasL())
        {
            return fit;
        }

        // wk4p has several minima. One start is the wk3 itself, so the result is never worse than that.
        var (wk3, total) = (fit.Model, fit.Model.TotalResistance);
        var (c, zc) = (Math.Min(wk3.C, 3 / r), Math.Max(wk3.Zc, 0.01 * r));
        Windkessel[] starts = kind == WindkesselKind.Wk4s
            ? [CreateModel(kind, wk3.R, wk3.C, wk3.Zc, 1e-4 * r), CreateModel(kind, wk3.R, c, zc, 0.005 * r)]
            : [ToParallelModel(wk3), CreateModel(kind, total, c, 1.5 * zc, 0.1 * zc)];
        return starts.Select(model => RefineFit(model, fit.FloorMmHg)).MinBy(candidate => candidate.RmsMmHg);
    }

    /// <summary>The wk4p with L/Zc = RC, whose impedance is exactly this wk3's.</summary>
    public static Windkessel ToParallelModel(Windkessel wk3) => new(
        WindkesselKind.Wk4p,
        ClampElement(wk3.TotalResistance),
        ClampElement(wk3.TimeConstant / wk3.TotalResistance),
        wk3.Zc,
        ClampElement(wk3.Zc * wk3.TimeConstant));

    /// <summary>Descends to the nearest minimum.</summary>
    public WindkesselFit RefineFit(Windkessel model, double floor)
    {
        Span<double> point =
            [Math.Log(model.R), Math.Log(model.C), Math.Log(model.Zc), Math.Log(model.L), floor / FloorUnitMmHg];
        var rms = _solver.MinimizeCost(
            point, (x, sums) => EvaluateCost(GetModelAt(x), GetFloorAt(x), sums), Tolerance, MaxIterations);
        return new WindkesselFit(GetModelAt(point), GetFloorAt(point), rms);

        Windkessel GetModelAt(ReadOnlySpan<double> x) =>
            CreateModel(model.Kind, Math.Exp(x[0]), Math.Exp(x[1]), Math.Exp(x[2]), Math.Exp(x[3]));

        double GetFloorAt(ReadOnlySpan<double> x) => held.FloorMmHg is null ? FloorUnitMmHg * x[4] : floor;
    }

    /// <summary>The standard error for a column of <see cref="FitResiduals"/>, if residuals are independent.</summary>
    public double GetStandardError(WindkesselFit fit, int column)
    {
        EvaluateCost(fit.Model, fit.FloorMmHg, _trial);
        return fit.RmsMmHg * Math.Sqrt(_trial.GetVariance(column)) * (column == 4 ? FloorUnitMmHg : 1);
    }

    private double EvaluateCost(Windkessel model, double floor, NormalEquations sums)
    {
        cancellation.ThrowIfCancellationRequested();
        ReadOnlySpan<double> free =
            [GetFreeScale(held.R), GetFreeScale(held.C), GetFreeScale(held.Zc), GetFreeScale(held.L),
                GetFreeScale(held.FloorMmHg) * FloorUnitMmHg];
        Span<double> row = stackalloc double[FitResiduals.ColumnCount];
        sums.Clear();
        foreach (var (pressure, inflow) in segments)
        {
            var residuals = new FitResiduals(model, floor, pressure, inflow);
            while (residuals.TryReadNext(row, out var residual))
            {
                sums.AddRow(row, free, residual);
            }
        }

        return sums.SumOfSquares;

        static double GetFreeScale(double? value) => value is null ? 1 : 0;
    }

    private Windkessel CreateModel(WindkesselKind kind, double r, double c, double zc, double l) =>
        new(
            kind, held.R ?? ClampElement(r), held.C ?? ClampElement(c), held.Zc ?? ClampElement(zc),
            held.L ?? ClampElement(l));

    private double GetMean(Func<FitSegment, Signal> signal)
    {
        var (sum, count) = (0.0, 0);
        foreach (var segment in segments)
        {
            foreach (var value in signal(segment).Values)
            {
                (sum, count) = double.IsFinite(value) ? (sum + value, count + 1) : (sum, count);
            }
        }

        return sum / count;
    }
}

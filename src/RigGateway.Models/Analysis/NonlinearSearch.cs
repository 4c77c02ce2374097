using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>Fits every element again, with b, starting from the linear fit. The floor stays as it was there.</summary>
internal sealed class NonlinearSearch(WindkesselFit linear, AveragedBeat beat, HeldValues held, AnalysisContext context)
{
    // b moves in steps of this size, which weigh about as much as a step in a logarithm.
    private const double BUnit = 0.02;

    private readonly double _centreMmHg = linear.Model.R * beat.Flow.Average();
    private readonly double[] _free =
        [held.R is null ? 1 : 0, 1, held.Zc is null ? 1 : 0, held.L is null ? 1 : 0, BUnit];

    public NonlinearFit? FitModel(FitSamples samples, ModelFit reported)
    {
        var (start, solver) = (linear.Model, new LevenbergSolver(FitResiduals.ColumnCount));
        double[] point = [Math.Log(start.R), Math.Log(start.C), Math.Log(start.Zc), Math.Log(start.L), 0];
        var rms = solver.MinimizeCost(point, (x, sums) => EvaluateCost(x, samples.Pilot, sums), 1e-7, 60);
        if (samples.Pilot != samples.All)
        {
            rms = solver.MinimizeCost(
                point, (x, sums) => EvaluateCost(x, samples.All, sums),
                ModelFitter.FinalTolerance, ModelFitter.FinalIterationCount);
        }

        var (model, b, flow) = (CreateModel(point), BUnit * point[4], beat.FlowSignal);
        var (pressure, compliance) = (new double[flow.Count], new double[flow.Count]);
        var sample = 0;
        VisitResiduals(
            point, new FitSegment(new Signal(new double[flow.Count], flow.RateHz), flow), (_, residual, chamberMmHg) =>
            (pressure[sample], compliance[sample++]) =
                (-residual, model.C * Math.Exp(-b * (chamberMmHg - _centreMmHg))));
        var a = model.C * Math.Exp(b * (_centreMmHg + linear.FloorMmHg));
        return reported.C is not null && double.IsFinite(rms) && Windkessel.IsElement(a)
            ? new NonlinearFit
            {
                A = a,
                B = b,
                R = model.R,
                Zc = reported.Zc is null ? null : model.Zc,
                L = reported.L is null ? null : model.L,
                RmsMmHg = rms,
                LinearRmsMmHg = linear.RmsMmHg,
                PressureMmHg = pressure,
                ComplianceMlPerMmHg = compliance,
            }
            : null;
    }

    private double EvaluateCost(ReadOnlySpan<double> point, IReadOnlyList<FitSegment> segments, NormalEquations sums)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        sums.Clear();
        foreach (var segment in segments)
        {
            VisitResiduals(point, segment, (row, residual, _) => sums.AddRow(row, _free, residual));
        }

        return sums.RowCount > 0 ? sums.SumOfSquares : double.NaN;
    }

    /// <summary>The linear model's residuals and Jacobian, with its chamber swapped for the nonlinear one.</summary>
    private void VisitResiduals(
        ReadOnlySpan<double> point, FitSegment segment, Action<Span<double>, double, double> visit)
    {
        var model = CreateModel(point);
        var flow = segment.Inflow.Values;
        var chamber =
            new NonlinearChamber(model.R, model.C, BUnit * point[4], _centreMmHg, flow, segment.Inflow.RateHz);
        var residuals = new FitResiduals(model, linear.FloorMmHg, segment.Pressure, segment.Inflow);
        Span<double> row = stackalloc double[FitResiduals.ColumnCount];
        for (var i = 0; residuals.TryReadNext(row, out var residual); i++)
        {
            var linearChamber = row[0] - row[1];
            (row[0], row[1], row[4]) = (chamber.ByLogR, chamber.ByLogC, chamber.ByB);
            visit(row, residual + linearChamber - chamber.MmHg, chamber.MmHg);
            chamber.AdvanceState(flow, i);
        }
    }

    private Windkessel CreateModel(ReadOnlySpan<double> x) =>
        new(linear.Model.Kind, ToElement(x[0]), ToElement(x[1]), ToElement(x[2]), ToElement(x[3]));

    private static double ToElement(double logarithm) => Windkessel.ClampElement(Math.Exp(logarithm));
}

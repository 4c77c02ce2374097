using System.Numerics;
using MathNet.Numerics;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>Finds the C that rebuilds a beat's pressure best, with the model's other elements held.</summary>
internal static class ComplianceOptimizer
{
    // The search is over the logarithm of RC in periods: from a thousandth of a beat to a thousand beats.
    private const double MaxLogTau = 7;
    private const double CoarseStep = 0.1;
    private const double FineStep = 0.001;

    /// <summary>Null if the error falls all the way to either end of the search, so that no C is best.</summary>
    public static Windkessel? FindBestModel(Windkessel model, AveragedBeat beat)
    {
        var (pressure, flow) = (Harmonics.FromPeriod(beat.PressureMmHg), Harmonics.FromPeriod(beat.Flow));
        var orders = Enumerable.Range(1, Math.Min(Harmonics.MaxOrder, flow.Length - 1));
        if (!Windkessel.IsElement(GetCompliance(-MaxLogTau)) || !Windkessel.IsElement(GetCompliance(MaxLogTau)))
        {
            return null;
        }

        var coarseLogTau = Generate.LinearRange(-MaxLogTau, CoarseStep, MaxLogTau).MinBy(GetError);
        return Math.Abs(coarseLogTau) < MaxLogTau - 1.5 * CoarseStep
            ? CreateModel(
                Generate.LinearRange(coarseLogTau - CoarseStep, FineStep, coarseLogTau + CoarseStep).MinBy(GetError))
            : null;

        double GetCompliance(double logTau) => Math.Exp(logTau) * beat.Period / model.R;

        Windkessel CreateModel(double logTau) => new(model.Kind, model.R, GetCompliance(logTau), model.Zc, model.L);

        // By Parseval's theorem, this differs from the mean square error only by terms that C does not change.
        double GetError(double logTau)
        {
            var trial = CreateModel(logTau);
            return orders.Sum(order =>
                Math.Pow(Complex.Abs(trial.GetImpedance(order / beat.Period) * flow[order] - pressure[order]), 2));
        }
    }
}

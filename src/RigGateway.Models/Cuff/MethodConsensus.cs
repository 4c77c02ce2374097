using MathNet.Numerics.Statistics;
using RigGateway.Models.Beats;

namespace RigGateway.Models.Cuff;

/// <summary>
/// The mean of the methods that agree. Stiffness biases the ratio, noise the slope and an unusual artery the model,
/// so they seldom fail together, and one that is far from the others is excluded.
/// </summary>
internal sealed class MethodConsensus(IReadOnlyList<BloodPressure> methods)
{
    public BloodPressure Pressure =>
        new(GetMean(m => m.SystolicMmHg), GetMean(m => m.DiastolicMmHg), GetMean(m => m.MeanMmHg));

    public bool IsOutlier(BloodPressure method, Func<BloodPressure, double> selector) =>
        Math.Abs(selector(method) - methods.Select(selector).Median()) > PulseValidator.DisagreementMmHg;

    private double GetMean(Func<BloodPressure, double> selector) => methods.Where(
        method => !IsOutlier(method, selector))
        .Select(selector).DefaultIfEmpty(methods.Select(selector).Median()).Average();
}

using System.Numerics;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>Phelps's method (2010) of converting an impedance spectrum to a Windkessel's elements.</summary>
/// <param name="spectrum">In rising frequency: zero, and at least two more.</param>
internal sealed class PhelpsEstimator(IReadOnlyList<ImpedancePoint> spectrum)
{
    private const double MinRelativeDistance = 0.2;

    private readonly ImpedancePoint[] _points = [.. spectrum.Skip(1)];

    /// <summary>Rule 1.</summary>
    public double MinModulus => _points.Min(point => point.Modulus);

    /// <summary>Rule 2; null where the modulus falls to the end of the spectrum.</summary>
    public double? MeanAfterMinimum =>
        _points.SkipWhile(point => point.Modulus > MinModulus).Skip(1).Average(point => (double?)point.Modulus);

    /// <summary>Rule 3; null where the phase never turns upward.</summary>
    public double? MeanUpToPhaseTurn =>
        PhaseTurnIndex is { } index ? _points[..(index + 1)].Average(point => point.Modulus) : null;

    public IEnumerable<Omission> Omissions => new[]
    {
        MeanAfterMinimum is null
            ? new Omission(ResultMessages.PhelpsSecondRule, AnalysisMessages.NoModulusMinimum)
            : null,
        MeanUpToPhaseTurn is null ? new Omission(ResultMessages.PhelpsThirdRule, AnalysisMessages.NoPhaseTurn) : null,
    }.OfType<Omission>();

    private int? PhaseTurnIndex =>
        Enumerable.Range(0, _points.Length - 1).Where(IsPhaseRising).Cast<int?>().FirstOrDefault();

    /// <summary>The C with which a three-element model, or with no Zc a two-element one, has this impedance.</summary>
    public static double GetCompliance(ImpedancePoint point, double r, double zc) =>
        ((point.Value - zc - r) / (new Complex(0, Math.Tau * point.FrequencyHz * r) * (zc - point.Value))).Magnitude;

    /// <summary>The model for each rule that gives one, and then the two-element model.</summary>
    public IEnumerable<(ParameterSource Source, Windkessel Model)> GetModels() =>
        from rule in (IEnumerable<(ParameterSource Source, double? Zc)>)[
            (ParameterSource.PhelpsMinimum, MinModulus),
            (ParameterSource.PhelpsAfterMinimum, MeanAfterMinimum),
            (ParameterSource.PhelpsPhaseTurn, MeanUpToPhaseTurn),
            (ParameterSource.PhelpsWk2, 0)]
        let zc = rule.Zc ?? double.NaN
        let r = spectrum[0].Modulus - zc
        let c = GetCompliance(FindPointApartFrom(zc), r, zc)
        where Windkessel.IsElement(r) && Windkessel.IsElement(c) && (zc == 0 || Windkessel.IsElement(zc))
        select (rule.Source, new Windkessel(zc > 0 ? WindkesselKind.Wk3 : WindkesselKind.Wk2, r, c, zc));

    /// <summary>
    /// The point nearest to two thirds of the phase's first rise; with no rise, the lowest frequency.
    /// </summary>
    public ImpedancePoint FindTwoThirdsPoint()
    {
        var bottom = PhaseTurnIndex ?? 0;
        var top = bottom;
        while (top < _points.Length - 1 && IsPhaseRising(top))
        {
            top++;
        }

        var level = double.Lerp(_points[bottom].PhaseDeg, _points[top].PhaseDeg, 2.0 / 3);
        return _points[bottom..(top + 1)].MinBy(point => Math.Abs(point.PhaseDeg - level))!;
    }

    /// <summary>
    /// Where Z is all but Zc, the formula for C divides by their difference; a lower frequency is taken then.
    /// </summary>
    private ImpedancePoint FindPointApartFrom(
        double zc) => _points[..(Array.IndexOf(_points, FindTwoThirdsPoint()) + 1)]
        .LastOrDefault(point => (point.Value - zc).Magnitude > MinRelativeDistance * zc, _points[0]);

    private bool IsPhaseRising(int i) => _points[i + 1].PhaseDeg > _points[i].PhaseDeg;
}

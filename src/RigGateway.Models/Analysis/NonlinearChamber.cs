namespace RigGateway.Models.Analysis;

/// <summary>
/// The chamber C(P)·dP/dt = Q − P/R with C(P) = C0·exp(−b·(P − P0)), and the derivatives of P that a fit needs.
/// Pressures are above the floor. Each step is a trapezoid, with the compliance of its predicted middle.
/// </summary>
internal struct NonlinearChamber
{
    private const double SettlingTimeConstants = 14;
    private const double MaxSettlingSeconds = 120;

    private readonly double _r;
    private readonly double _b;
    private readonly double _centreMmHg;
    private readonly double _stepOverC0;
    private double _stepOverC;

    /// <summary>Settles the chamber at the first sample of an inflow that repeats for ever.</summary>
    public NonlinearChamber(
        double r, double c0, double b, double centreMmHg, ReadOnlySpan<double> inflow, double rateHz)
    {
        (_r, _b, _centreMmHg, MmHg) = (r, b, centreMmHg, centreMmHg);
        _stepOverC = _stepOverC0 = 1 / (rateHz * c0);
        var steps = (int)(Math.Min(SettlingTimeConstants * r * c0, MaxSettlingSeconds) * rateHz) + 1;
        for (var i = inflow.Length - 1 - (steps - 1) % inflow.Length; steps-- > 0; i = (i + 1) % inflow.Length)
        {
            AdvanceState(inflow, i);
        }
    }

    public double MmHg { get; private set; }

    public double ByLogR { get; private set; }

    public double ByLogC { get; private set; }

    public double ByB { get; private set; }

    /// <summary>Steps from one sample to the next; after the last comes the first.</summary>
    public void AdvanceState(ReadOnlySpan<double> inflow, int sample)
    {
        var stored = (inflow[sample] + inflow[sample + 1 < inflow.Length ? sample + 1 : 0]) / 2 - MmHg / _r;
        var middle = MmHg + GetRise(stored) / 2;
        _stepOverC = _stepOverC0 * Math.Exp(Math.Clamp(_b * (middle - _centreMmHg), -20, 20));
        var rise = GetRise(stored);

        var half = (_b * rise - _stepOverC / _r) / 2;
        var scale = 1 / (1 - half);
        ByLogR = (ByLogR * (1 + half) + _stepOverC * middle / _r) * scale;
        ByLogC = (ByLogC * (1 + half) - rise) * scale;
        ByB = (ByB * (1 + half) + rise * (middle - _centreMmHg)) * scale;
        MmHg += rise;
    }

    private readonly double GetRise(double storedMlPerS) => _stepOverC * storedMlPerS / (1 + _stepOverC / (2 * _r));
}

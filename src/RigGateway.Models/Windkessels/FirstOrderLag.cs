namespace RigGateway.Models.Windkessels;

/// <summary>
/// The exact step of τ·y′ = x − y, for an input x that is linear during the step. Every Windkessel is made of these.
/// </summary>
internal readonly struct FirstOrderLag
{
    // After this many time constants, less of the past is left than a double can hold.
    private const double MemoryTimeConstants = 37;

    private readonly double _step;
    private readonly double _retention;
    private readonly double _before;
    private readonly double _after;

    public FirstOrderLag(double timeConstant, double seconds)
    {
        _step = seconds / timeConstant;
        var decayed = GetDecayedFraction(_step);
        _retention = 1 - decayed;
        _after = _step < 1e-4 ? _step * (0.5 - _step / 6) : 1 - decayed / _step;
        _before = decayed - _after;
    }

    /// <summary>1 − exp(−x), without the cancellation at small x.</summary>
    public static double GetDecayedFraction(double x) => x < 1e-4 ? x * (1 - x * (0.5 - x / 6)) : 1 - Math.Exp(-x);

    public double AdvanceValue(double value, double inputBefore, double inputAfter) =>
        _retention * value + (_before * inputBefore + _after * inputAfter);

    /// <summary>Advances the value together with its derivative by ln τ.</summary>
    public (double Value, double ByLogTau) AdvanceValue(
        (double Value, double ByLogTau) y, double before, double after) => (
        AdvanceValue(y.Value, before, after),
        _retention * y.ByLogTau + (_retention * _step * (y.Value - before) + _before * (before - after)));

    /// <summary>The value at the first sample of an input that repeats for ever, and its derivative by ln τ.</summary>
    public (double Value, double ByLogTau) GetSteadyState(ReadOnlySpan<double> input)
    {
        var count = (int)Math.Min(input.Length, MemoryTimeConstants / _step + 2);
        (double Value, double ByLogTau) y = (0, 0);
        for (var i = input.Length - count; i < input.Length; i++)
        {
            y = AdvanceValue(y, input[i], input[i + 1 < input.Length ? i + 1 : 0]);
        }

        var decayed = GetDecayedFraction(count * _step);
        var value = y.Value / decayed;
        return (value, (y.ByLogTau + (1 - decayed) * count * _step * value) / decayed);
    }
}

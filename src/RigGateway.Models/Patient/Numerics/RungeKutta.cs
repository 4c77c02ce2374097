namespace RigGateway.Models.Patient.Numerics;

internal delegate void Equations<TState>(double time, in TState state, out TState rates);

/// <summary>The classical fourth-order method, on a struct of doubles. A step allocates nothing.</summary>
/// <param name="maxHalvings">
/// How often a step may be halved where it would be unstable. Zero keeps the step fixed.
/// </param>
/// <param name="midpointTolerance">
/// Where the rates change by less than this fraction in half a step, the step ends after two of its four stages, as the
/// midpoint method. Its relative error is then about two thirds of the fraction's square.
/// </param>
internal sealed class RungeKutta<TState>(Equations<TState> equations, int maxHalvings = 0, double midpointTolerance = 0)
    where TState : unmanaged
{
    private TState _trial, _k2, _k3, _k4;

    /// <param name="rates">At the start of the step. The caller has them from observing the system there.</param>
    public void AdvanceStep(double time, double step, ref TState state, in TState rates) =>
        AdvanceStep(time, step, ref state, rates, maxHalvings);

    private void AdvanceStep(double time, double step, ref TState state, in TState k1, int halvingsLeft)
    {
        var half = step / 2;
        StateVector.AddScaled(state, half, k1, ref _trial);
        equations(time + half, _trial, out _k2);
        var firstChange = StateVector.GetSquaredDistance(_k2, k1);
        if (firstChange < midpointTolerance * midpointTolerance * StateVector.GetSquaredLength(k1))
        {
            StateVector.AddScaled(state, step, _k2, ref state);
            return;
        }

        StateVector.AddScaled(state, half, _k2, ref _trial);
        equations(time + half, _trial, out _k3);

        // For the dominant mode λ, the ratio of these two distances is step·|λ|/2. The method is stable up to 1.39.
        if (halvingsLeft > 0 && StateVector.GetSquaredDistance(_k3, _k2) > firstChange)
        {
            AdvanceStep(time, half, ref state, k1, halvingsLeft - 1);
            equations(time + half, state, out var halfWay);
            AdvanceStep(time + half, half, ref state, halfWay, halvingsLeft - 1);
            return;
        }

        StateVector.AddScaled(state, step, _k3, ref _trial);
        equations(time + step, _trial, out _k4);

        var values = StateVector.AsSpan(ref state);
        ReadOnlySpan<double> a = StateVector.AsReadOnlySpan(k1), b = StateVector.AsReadOnlySpan(_k2);
        ReadOnlySpan<double> c = StateVector.AsReadOnlySpan(_k3), d = StateVector.AsReadOnlySpan(_k4);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] += step / 6 * (a[i] + 2 * (b[i] + c[i]) + d[i]);
        }
    }
}

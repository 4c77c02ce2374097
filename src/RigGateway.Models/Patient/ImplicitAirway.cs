using MathNet.Numerics.LinearAlgebra;
using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Respiration;

namespace RigGateway.Models.Patient;

/// <summary>
/// Steps the lungs by the implicit midpoint rule, which is stable at any step. They are linear, so the matrix to invert
/// is constant, and it is read off their own equations.
/// </summary>
internal sealed class ImplicitAirway
{
    private const int Size = 4;

    /// <summary>Takes the rates at the start of a step to the change by its middle, row by row.</summary>
    private readonly double[] _halfStep;

    public ImplicitAirway(LungMechanics lungs, double step)
    {
        Lungs = lungs;
        lungs.ComputeBreath(default, 0, out var whenEmpty);
        var jacobian = Matrix<double>.Build.Dense(Size, Size, (row, column) =>
        {
            var probe = default(AirState);
            StateVector.AsSpan(ref probe)[column] = 1;
            lungs.ComputeBreath(probe, 0, out var rates);
            return StateVector.AsReadOnlySpan(rates)[row] - StateVector.AsReadOnlySpan(whenEmpty)[row];
        });
        _halfStep = (2 / step * Matrix<double>.Build.DenseIdentity(Size) - jacobian).Inverse().ToRowMajorArray();
    }

    public LungMechanics Lungs { get; }

    /// <summary>Takes the muscles' pressure at the middle of the step, and gives the breath there.</summary>
    public Breath AdvanceStep(ref AirState air, double musclePressure)
    {
        Lungs.ComputeBreath(air, musclePressure, out var atStart);
        var rates = StateVector.AsReadOnlySpan(atStart);
        var change = default(AirState);
        for (var row = 0; row < Size; row++)
        {
            var weights = _halfStep.AsSpan(row * Size, Size);
            StateVector.AsSpan(ref change)[row] =
                weights[0] * rates[0] + weights[1] * rates[1] + weights[2] * rates[2] + weights[3] * rates[3];
        }

        StateVector.AddScaled(air, 1, change, ref air);
        var breath = Lungs.ComputeBreath(air, musclePressure, out _);
        StateVector.AddScaled(air, 1, change, ref air);
        return breath;
    }
}

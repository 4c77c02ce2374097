namespace RigGateway.Models.Patient.Numerics;

/// <summary>The shapes that recur throughout the body's equations.</summary>
internal static class Curves
{
    /// <summary>A one-way valve or a threshold: what is negative becomes zero.</summary>
    public static double ClampPositive(double value) => value < 0 ? 0 : value;

    public static double ApplySigmoid(double value) => 1 / (1 + Math.Exp(-value));

    /// <summary>Follows a small value, and levels off at the ceiling.</summary>
    public static double ApplySaturation(double value, double ceiling) => ceiling * (1 - Math.Exp(-value / ceiling));

    public static double GetLagRate(double value, double target, double timeConstant) =>
        (target - value) / timeConstant;
}

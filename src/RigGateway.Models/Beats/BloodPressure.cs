namespace RigGateway.Models.Beats;

/// <summary>The three numbers of a blood pressure, read, modelled or true.</summary>
/// <param name="SystolicMmHg">The highest pressure of a beat.</param>
/// <param name="DiastolicMmHg">The lowest pressure of a beat.</param>
/// <param name="MeanMmHg">The pressure averaged over a beat.</param>
public sealed record BloodPressure(double SystolicMmHg, double DiastolicMmHg, double MeanMmHg);

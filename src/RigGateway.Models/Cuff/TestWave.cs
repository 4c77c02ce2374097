using RigGateway.Models.Beats;

namespace RigGateway.Models.Cuff;

/// <summary>An arterial pressure of three harmonics, whose mean lies midway between its extremes.</summary>
internal sealed record TestWave(double SystolicMmHg = 120, double DiastolicMmHg = 80, double Bpm = 60) : IArterialWave
{
    public BloodPressure Reference => new(SystolicMmHg, DiastolicMmHg, (SystolicMmHg + DiastolicMmHg) / 2);

    public double GetPressureAt(double seconds)
    {
        var angle = Math.Tau * Bpm / 60 * seconds;
        var shape = Math.Sin(angle) + 0.5 * Math.Sin(2 * angle) + 0.25 * Math.Sin(3 * angle);
        return DiastolicMmHg + (SystolicMmHg - DiastolicMmHg) * (0.5 + 0.36 * shape);
    }
}

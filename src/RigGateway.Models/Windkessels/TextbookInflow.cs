namespace RigGateway.Models.Windkessels;

/// <summary>The inflow Q0·sin²(πt/Ts) during each systole, and none between them. A beat begins at time zero.</summary>
public sealed record TextbookInflow
{
    /// <summary>Creates an inflow. The defaults pump 6 L/min.</summary>
    /// <param name="bpm">Beats a minute, from 1 to 1000.</param>
    /// <param name="duty">The fraction of a beat that is systole, from 0.01 to 1.</param>
    /// <param name="peakMlPerS">Q0, from 0 to a million.</param>
    public TextbookInflow(double bpm = 72, double duty = 0.4, double peakMlPerS = 500)
    {
        Bpm = ValidateRange(bpm, 1, 1000, nameof(bpm));
        Duty = ValidateRange(duty, 0.01, 1, nameof(duty));
        PeakMlPerS = ValidateRange(peakMlPerS, 0, 1e6, nameof(peakMlPerS));
    }

    /// <summary>Beats a minute.</summary>
    public double Bpm { get; }

    /// <summary>The fraction of a beat that is systole.</summary>
    public double Duty { get; }

    /// <summary>Q0, the flow in mid-systole.</summary>
    public double PeakMlPerS { get; }

    /// <summary>The length of a beat, in seconds.</summary>
    public double Period => 60 / Bpm;

    /// <summary>Ts, the length of a systole, in seconds.</summary>
    public double Systole => Period * Duty;

    /// <summary>The volume of one beat.</summary>
    public double StrokeMl => PeakMlPerS * Systole / 2;

    /// <summary>The mean flow.</summary>
    public double CardiacOutputLPerMin => StrokeMl * Bpm / 1000;

    /// <summary>The flow at a time in seconds, in mL/s.</summary>
    public double At(double time) =>
        GetPhase(time) is var t && t < Systole ? PeakMlPerS * Math.Pow(double.SinPi(t / Systole), 2) : 0;

    internal double GetSlopeAt(double time) =>
        GetPhase(time) is var t && t < Systole ? PeakMlPerS * Math.PI / Systole * double.SinPi(2 * t / Systole) : 0;

    /// <summary>The settled solution of τ·y′ = Q − y.</summary>
    internal double GetLagResponse(double timeConstant, double time)
    {
        var omegaTau = Math.Tau / Systole * timeConstant;
        var gain = PeakMlPerS / 2 / (1 + omegaTau * omegaTau);
        var t = GetPhase(time);
        var atStart = GetResponseFromRest(Systole) * Math.Exp(
            (Systole - Period) / timeConstant) / FirstOrderLag.GetDecayedFraction(Period / timeConstant);
        return atStart * Math.Exp(-t / timeConstant)
            + (t < Systole ? GetResponseFromRest(t)
                : GetResponseFromRest(Systole) * Math.Exp((Systole - t) / timeConstant));

        double GetResponseFromRest(double elapsed)
        {
            var (sin, cos) = double.SinCosPi(2 * elapsed / Systole);
            return gain * (omegaTau * omegaTau * FirstOrderLag.GetDecayedFraction(elapsed / timeConstant) + 1 - cos
                - omegaTau * sin);
        }
    }

    private double GetPhase(double time) => Math.Max(0, time - Math.Floor(time / Period) * Period);

    private static double ValidateRange(double value, double min, double max, string name) =>
        value >= min && value <= max
            ? value
            : throw new ArgumentOutOfRangeException(name, value, FormattableString.Invariant($"Use {min} to {max}."));

    /// <summary>The product of duty and peak flow, in mL/s, that ejects a stroke at a rate.</summary>
    internal static double GetDutyTimesPeak(double bpm, double strokeMl) => 2 * strokeMl * bpm / 60;
}

using MathNet.Numerics;
using RigGateway.Models.Beats;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Cuff;

/// <summary>A cuff that deflates evenly over an artery, and the instrument that records it.</summary>
public sealed record VirtualCuff
{
    internal const double AtmosphereMmHg = 760;
    internal const double RateHz = 200;
    internal const double DefaultSeconds = 55;

    private const double VolumeMl = 200;
    private const double DeflationMmHgPerS = 2.5;
    private const double AboveSystolicMmHg = 30;
    private const double BelowDiastolicMmHg = 35;

    /// <summary>The artery under the cuff.</summary>
    public Artery Artery { get; init; } = Artery.Normal;

    /// <summary>Noise, hum and movement. There are none by default.</summary>
    public Disturbances Disturbances { get; init; } = new();

    /// <summary>The electronics.</summary>
    public Instrument Instrument { get; init; } = Instrument.TwoChannel;

    /// <summary>Deflates from 30 mmHg above systolic, and returns what the instrument records, in mmHg.</summary>
    /// <param name="arterialMmHg">The arterial pressure at a time in seconds since the deflation began.</param>
    /// <param name="expected">
    /// Roughly that pressure's extremes, which decide where the deflation starts and ends.
    /// </param>
    public Signal Deflate(Func<double, double> arterialMmHg, BloodPressure expected) =>
        Instrument.RecordPressure(Disturbances.ApplyToSignal(SimulateAirPressure(arterialMmHg, expected)));

    /// <summary>55 s, or longer if a wide pulse needs it, or shorter if the cuff is empty by then.</summary>
    internal static double GetDuration(BloodPressure expected)
    {
        var start = expected.SystolicMmHg + AboveSystolicMmHg;
        var needed = (start - expected.DiastolicMmHg + BelowDiastolicMmHg) / DeflationMmHgPerS;
        return Math.Min(Math.Max(DefaultSeconds, needed), start / DeflationMmHgPerS);
    }

    /// <summary>The air's pressure: the ramp, and by Boyle's law what the artery's volume adds to it.</summary>
    internal Signal SimulateAirPressure(Func<double, double> arterialMmHg, BloodPressure expected) => new(
        Generate.Map(Generate.LinearRange(0, (int)(GetDuration(expected) * RateHz) - 1), sample =>
        {
            var time = sample / RateHz;
            var ramp = expected.SystolicMmHg + AboveSystolicMmHg - DeflationMmHgPerS * time;
            return ramp + Artery.GetVolumeMl(arterialMmHg(time) - ramp) * (ramp + AtmosphereMmHg) / VolumeMl;
        }),
        RateHz);
}

using MathNet.Numerics.Distributions;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Tests.Cuff;

/// <summary>
/// Recordings that share no equation with the virtual cuff: an artery with an arctangent's volume, a pulse with a
/// dicrotic wave, breathing, and any course of the cuff's pressure.
/// </summary>
internal sealed record SimulatedArm
{
    public double Systolic { get; init; } = 130;

    public double Diastolic { get; init; } = 80;

    public double Bpm { get; init; } = 72;

    /// <summary>The share by which a beat may be longer or shorter than usual.</summary>
    public double Irregularity { get; init; } = 0.04;

    public double LargestPulseMmHg { get; init; } = 2.5;

    public double RateHz { get; init; } = 100;

    public double NoiseMmHg { get; init; } = 0.04;

    public int Seed { get; init; } = 1;

    public static SimulatedArm CreateRandom(Random random, int seed)
    {
        var diastolic = random.NextBetween(55, 95);
        return new SimulatedArm
        {
            Seed = seed,
            Diastolic = diastolic,
            Systolic = diastolic + random.NextBetween(32, 60),
            Bpm = random.NextBetween(50, 110),
            LargestPulseMmHg = random.NextBetween(1, 3.5),
        };
    }

    /// <summary>Straight lines between pairs of a time and a pressure.</summary>
    public static (double Seconds, Func<double, double> MmHg) CreateCourse(
        params (double Time, double MmHg)[] corners) => (
        corners[^1].Time,
        MathNet.Numerics.Interpolate.Linear(corners.Select(c => c.Time), corners.Select(c => c.MmHg)).Interpolate);

    public static (double Seconds, Func<double, double> MmHg) CreateSteps(double stepMmHg, double everySeconds) => (
        140 / stepMmHg * everySeconds,
        time => 180 - stepMmHg * (Math.Floor(time / everySeconds) + Math.Min(1, time % everySeconds / 0.15)));

    public static Signal TransformSignal(Signal signal, Func<double, double, double> atTimeAndValue) =>
        new(
            signal.Values.ToArray().Select((value, i) => atTimeAndValue(signal.GetTime(i), value)).ToArray(),
            signal.RateHz);

    public Signal RecordCuff() =>
        RecordCuff(CreateCourse((0, Systolic + 40), ((Systolic - Diastolic + 80) / 3, Diastolic - 40)));

    public Signal RecordCuff((double Seconds, Func<double, double> MmHg) course)
    {
        var random = new Random(Seed);
        var (beatStart, beatLength, strength) = (0.0, random.NextDouble() * 60 / Bpm, 1.0);
        var swing = Systolic - Diastolic;
        var gain = LargestPulseMmHg / (GetVolume(0.7 * swing) - GetVolume(-0.3 * swing));
        var values = new double[(int)(course.Seconds * RateHz)];
        for (var i = 0; i < values.Length; i++)
        {
            var time = i / RateHz;
            if (time > beatStart + beatLength)
            {
                // A long pause fills the heart, and the next beat is the stronger for it.
                (beatStart, strength) = (beatStart + beatLength, Math.Pow(beatLength * Bpm / 60, 0.4));
                beatLength = 60 / Bpm * (1 + Irregularity * (2 * random.NextDouble() - 1));
            }

            var arterial = Diastolic + 2 * Math.Sin(time * 1.5)
                + swing * strength * GetPulseShape(time - beatStart, beatLength);
            var cuff = course.MmHg(time);
            var felt = GetVolume(arterial - cuff) + 0.1 * (arterial - Diastolic) / swing;
            values[i] = cuff + gain * felt * Math.Clamp(cuff / 30, 0, 1) + NoiseMmHg * Normal.Sample(random, 0, 1);
        }

        return new Signal(values, RateHz);
    }

    private static double GetVolume(double transmural) =>
        transmural < 0 ? 0.5 * Math.Atan(transmural / 8) : Math.Atan(transmural / 16);

    private static double GetPulseShape(double since, double length)
    {
        var rise = Math.Min(0.13, 0.3 * length);
        var decay = (since - rise) / (length - rise);
        return decay < 0
            ? Math.Pow(Math.Sin(Math.PI / 2 * since / rise), 2)
            : (1 - decay) * Math.Exp(-decay) + 0.15 * Math.Exp(-Math.Pow((decay - 0.4) / 0.08, 2));
    }
}

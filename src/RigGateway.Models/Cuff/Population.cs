using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace RigGateway.Models.Cuff;

internal sealed record CuffSubject(TestWave Pressure, Artery Artery, CuffReading Reading);

/// <summary>How a method's readings differ from the truth.</summary>
internal sealed record Agreement(double MeanErrorMmHg, double SdMmHg, double MeanAbsoluteErrorMmHg)
{
    public static Agreement FromErrors(IReadOnlyList<double> errors) =>
        new(errors.Mean(), errors.StandardDeviation(), errors.Select(Math.Abs).Mean());
}

/// <summary>Seeded subjects whose arteries are stiffer the higher their pressure is.</summary>
internal static class Population
{
    public const double DefaultNoiseMmHg = 0.4;

    // Systolic, diastolic, and the artery's constants of collapse and distension.
    private static readonly Vector<double> Means = Vector<double>.Build.Dense([140, 80, 0.09, 0.027]);
    private static readonly Vector<double> Sds = Vector<double>.Build.Dense([10, 5, 0.02, 0.004]);
    private static readonly Matrix<double> Mixing = Matrix<double>.Build.DenseOfRowArrays(
        [1, 0.2, -0.6, -0.6], [0.2, 1, -0.3, -0.3], [-0.6, -0.3, 1, 0.5], [-0.6, -0.3, 0.5, 1]).Cholesky().Factor;

    /// <summary>Puts the cuff on each of a number of subjects, which its seed generates.</summary>
    /// <param name="hasMovement">
    /// Whether each of them moves once, at a random time while the pulses are detectable.
    /// </param>
    public static IReadOnlyList<CuffSubject> RunStudy(
        int count, VirtualCuff cuff, Oscillometer oscillometer, bool hasMovement, Action<double> progress,
        CancellationToken cancellation)
    {
        var random = new Random(cuff.Disturbances.Seed);
        var subjects = new List<CuffSubject>();
        while (subjects.Count < count)
        {
            cancellation.ThrowIfCancellationRequested();
            var (wave, artery) = DrawSubject(random);
            var (seed, moment) = (random.Next(), 5 + 35 * random.NextDouble());
            var disturbances = cuff.Disturbances with { Seed = seed };
            var subjectCuff = cuff with
            {
                Artery = artery,
                Disturbances = hasMovement ? disturbances with { MovementAtSeconds = moment } : disturbances
            };

            // Only the readings are retained: the signals of ten thousand subjects would fill a Raspberry Pi's memory.
            var reading = oscillometer.Read(subjectCuff.Deflate(wave.GetPressureAt, wave.Reference))[0];
            subjects.Add(new CuffSubject(wave, artery, reading with { Trains = [], Envelope = null }));
            progress((double)subjects.Count / count);
        }

        return subjects;
    }

    public static (TestWave Pressure, Artery Artery) DrawSubject(Random random)
    {
        var scores = Mixing * Vector<double>.Build.Random(4, new Normal(random));
        var person = Means + Sds.PointwiseMultiply(scores);

        // Four deviations out, a normal distribution holds arteries that cannot exist.
        return scores.AbsoluteMaximum() < 4
            ? (new TestWave(person[0], person[1]), new Artery(person[2], person[3]))
            : DrawSubject(random);
    }
}

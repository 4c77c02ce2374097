using MathNet.Numerics.Distributions;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Cuff;

/// <summary>The disturbances of a cuff's signal before the instrument. The same seed gives the same samples.</summary>
public sealed record Disturbances
{
    private const double MovementSeconds = 1;

    /// <summary>The standard deviation of Gaussian noise on each sample.</summary>
    public double NoiseMmHg { get; init; }

    /// <summary>The amplitude of the mains hum.</summary>
    public double HumMmHg { get; init; }

    /// <summary>The frequency of the mains.</summary>
    public double MainsHz { get; init; } = 50;

    /// <summary>When the arm starts to move, for a second. Null keeps it still.</summary>
    public double? MovementAtSeconds { get; init; }

    /// <summary>About how far the movement raises the cuff's pressure.</summary>
    public double MovementMmHg { get; init; } = 10;

    /// <summary>Chooses the noise, the phase of the hum and the shape of the movement.</summary>
    public int Seed { get; init; } = 1;

    internal Signal ApplyToSignal(Signal clean)
    {
        var random = new Random(Seed);
        var humPhase = Math.Tau * random.NextDouble();
        var (tremorHz, tremorPhase) = (2 + 3 * random.NextDouble(), Math.Tau * random.NextDouble());
        var values = clean.Values.ToArray();
        for (var i = 0; i < values.Length; i++)
        {
            var time = clean.GetTime(i);
            values[i] += NoiseMmHg * Normal.Sample(random, 0, 1)
                + HumMmHg * Math.Sin(Math.Tau * MainsHz * time + humPhase);
            if ((time - MovementAtSeconds) / MovementSeconds is > 0 and < 1 and var progress)
            {
                // A muscle tenses and relaxes under the cuff, and trembles as it does.
                var tension = Math.Pow(Math.Sin(Math.PI * progress), 2);
                values[i] += MovementMmHg * tension * (0.7 + 0.3 * Math.Sin(Math.Tau * tremorHz * time + tremorPhase));
            }
        }

        return new Signal(values, clean.RateHz, clean.Start);
    }
}

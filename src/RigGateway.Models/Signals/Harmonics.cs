using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace RigGateway.Models.Signals;

internal static class Harmonics
{
    /// <summary>Beyond this harmonic an arterial flow has negligible power.</summary>
    public const int MaxOrder = 15;

    /// <summary>The mean, then half the complex amplitude of each harmonic below the Nyquist frequency.</summary>
    public static Complex[] FromPeriod(IReadOnlyList<double> period)
    {
        Complex[] values = [.. period.Select(value => new Complex(value / period.Count, 0))];
        Fourier.Forward(values, FourierOptions.NoScaling);
        return values[..((period.Count + 1) / 2)];
    }

    /// <summary>
    /// The period with each harmonic up to the <see cref="MaxOrder"/> times a gain, and no higher one.
    /// </summary>
    public static double[] ApplyGain(IReadOnlyList<double> period, Func<int, Complex> gain)
    {
        var values = new Complex[period.Count];
        foreach (var (order, harmonic) in FromPeriod(period).Take(MaxOrder + 1).Index())
        {
            values[order] = (order == 0 ? 1 : 2) * harmonic * gain(order);
        }

        Fourier.Inverse(values, FourierOptions.NoScaling);
        return [.. values.Select(value => value.Real)];
    }
}

using MathNet.Numerics.Distributions;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Tests.Analysis;

/// <summary>Recordings with known answers, from the closed form of a Windkessel under the textbook inflow.</summary>
internal static class TestSignals
{
    public static readonly TextbookInflow Inflow = new(bpm: 75);

    public static Signal SampleFunction(Func<double, double> value, double seconds, double rateHz = 200) =>
        new(Enumerable.Range(0, (int)Math.Round(seconds * rateHz)).Select(i => value(i / rateHz)).ToArray(), rateHz);

    public static (Signal Pressure, Signal Flow) RecordModel(
        Windkessel model, double seconds = 8.3, double rateHz = 200, double floor = 0)
    {
        var response = model.Settle(Inflow);
        return (SampleFunction(t => floor + response.PressureAt(t), seconds, rateHz), SampleFunction(
            Inflow.At, seconds, rateHz));
    }

    /// <summary>Adds noise in which each sample keeps a part of the one before.</summary>
    public static Signal WithNoise(this Signal signal, double sd, int seed, double retained = 0)
    {
        var (normal, noise) = (new Normal(0, sd * Math.Sqrt(1 - retained * retained), new Random(seed)), 0.0);
        return signal.MapSamples((_, value) => value + (noise = retained * noise + normal.Sample()));
    }

    public static Signal MapSamples(this Signal signal, Func<double, double, double> change) =>
        new(
            signal.Values.ToArray().Select((value, i) => change(signal.GetTime(i), value)).ToArray(), signal.RateHz,
            signal.Start);

    public static void AssertNear(double expected, double? actual, double tolerance) =>
        Assert.Equal(expected, actual ?? double.NaN, Math.Abs(expected) * tolerance);
}

using System.Numerics;
using System.Text.Json.Nodes;

namespace RigGateway.Tests;

/// <summary>Signals with known results, computed without any of the program's code.</summary>
internal static class SyntheticData
{
    public static Complex GetImpedance(double hz, double r, double c, double zc) =>
        zc + r / new Complex(1, Math.Tau * hz * r * c);

    /// <summary>A three-element Windkessel at 60 bpm and 100 Hz, under 6 L/min in five harmonics.</summary>
    public static string CreateCsv(double r = 1, double c = 1.3, double zc = 0.05, int seconds = 10)
    {
        double[] amplitudes = [100, 175, 125, 65, 20, 5];
        return string.Join(
            '\n', Enumerable.Range(0, 100 * seconds).Select(row =>
            {
                var flows = amplitudes
                    .Select((size, k) => Complex.FromPolarCoordinates(size, Math.Tau * k * (row / 100.0 - 0.5)))
                    .ToArray();
                var mmHg = flows.Select((flow, k) => (flow * GetImpedance(k, r, c, zc)).Real).Sum();
                return $"{row / 100.0},{mmHg:0.000},{flows.Sum(flow => flow.Real):0.000}";
            }).Prepend("time_s,pressure_mmHg,flow_mL_s"));
    }

    /// <summary>The pressure of <see cref="CreateCsv"/> alone, whose mean is 105 mmHg, in other units.</summary>
    public static string CreatePressureCsv(
        string heading, double perMmHg = 1, string time = "time_s", double perSecond = 1) =>
        string.Join(
            '\n', CreateCsv().Split('\n').Skip(1).Select(row => Array.ConvertAll(row.Split(','), double.Parse))
                .Select(cells => $"{cells[0] * perSecond:0.00},{cells[1] * perMmHg:0.0000}")
                .Prepend($"{time},{heading}"));

    public static void AssertNear(double expected, JsonNode? actual, double relativeTolerance) =>
        Assert.Equal(expected, (double?)actual ?? double.NaN, Math.Abs(expected) * relativeTolerance);
}

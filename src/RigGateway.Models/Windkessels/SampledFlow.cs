using RigGateway.Models.Signals;

namespace RigGateway.Models.Windkessels;

internal static class SampledFlow
{
    public static ReadOnlySpan<double> GetValidatedValues(Signal inflow)
    {
        foreach (var flow in inflow.Values)
        {
            if (!double.IsFinite(flow))
            {
                throw new ArgumentException("The inflow has a gap, and no model can run through one.", nameof(inflow));
            }
        }

        return inflow.Count >= 2
            ? inflow.Values
            : throw new ArgumentException("An inflow needs at least two samples.", nameof(inflow));
    }

    /// <summary>The change of flow per sample, by central difference.</summary>
    public static double GetCentralDifference(ReadOnlySpan<double> flow, int i, bool periodic) =>
        i == 0 ? (periodic ? (flow[1] - flow[^1]) / 2 : flow[1] - flow[0])
        : i == flow.Length - 1 ? (periodic ? (flow[0] - flow[^2]) / 2 : flow[^1] - flow[^2])
        : (flow[i + 1] - flow[i - 1]) / 2;
}

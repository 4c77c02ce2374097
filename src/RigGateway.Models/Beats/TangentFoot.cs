using RigGateway.Models.Signals;

namespace RigGateway.Models.Beats;

/// <summary>
/// The foot of a pulse by intersecting tangents: where the tangent at the steepest rise meets the level of the minimum
/// before it.
/// </summary>
internal static class TangentFoot
{
    // The tangent is a line fitted over this fraction of the period on either side, which is 10 ms at 75 bpm.
    private const double RadiusFraction = 0.0125;
    private const double MinRiseMmHg = 0.5;

    /// <summary>The foot of the steepest rise in one period; null if that is flat, has a gap or is cut off.</summary>
    public static double? FindFoot(Signal pressure, double from, double period)
    {
        var values = pressure.Values;
        var radius = Math.Max(1, (int)Math.Round(RadiusFraction * period * pressure.RateHz));
        var (steepest, slope) = (0, 0.0);
        var last = Math.Min(pressure.GetIndex(from + period), values.Length - radius);
        for (var i = Math.Max(radius, pressure.GetIndex(from)); i < last; i++)
        {
            var currentSlope = FitSlope(values[(i - radius)..(i + radius + 1)]);
            if (double.IsNaN(currentSlope))
            {
                return null;
            }

            (steepest, slope) = currentSlope > slope ? (i, currentSlope) : (steepest, slope);
        }

        if (slope == 0)
        {
            return null;
        }

        var (lowest, level) = (steepest, 0.0);
        for (var i = steepest; i >= Math.Max(0, steepest - period * pressure.RateHz / 4); i--)
        {
            lowest = values[i] < values[lowest] ? i : lowest;
        }

        foreach (var value in values[(steepest - radius)..(steepest + radius + 1)])
        {
            level += value / (2 * radius + 1);
        }

        var rise = level - values[lowest];
        return lowest > 0 && rise >= MinRiseMmHg ? pressure.GetTime(steepest) - rise / slope / pressure.RateHz : null;
    }

    /// <summary>The least-squares rise from one sample to the next, of an odd number of them.</summary>
    private static double FitSlope(ReadOnlySpan<double> values)
    {
        var (moment, squares) = (0.0, 0.0);
        for (var (i, middle) = (1, values.Length / 2); i <= middle; i++)
        {
            (moment, squares) = (moment + i * (values[middle + i] - values[middle - i]), squares + 2.0 * i * i);
        }

        return moment / squares;
    }
}

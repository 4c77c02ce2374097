using RigGateway.Models.Beats;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Twin;

/// <summary>
/// A flow meter's temporal response, in seconds: it smooths with a time constant, and a reading is the mean of that
/// over a width, centred a delay before its stamp. The response is unknown, so the twin evaluates many.
/// </summary>
internal readonly record struct MeterResponse(double Delay, double Width, double Smoothing = 0)
{
    /// <summary>How far before a reading's stamp any of the <see cref="Fast"/> meters looks.</summary>
    public const double MaxLookBack = 0.35;

    /// <summary>How far after it, as the pressure's stamps may be the later ones.</summary>
    public const double MaxLookAhead = 0.03;

    private const double MinWidth = 0.02;
    private const double TypicalInterval = 0.1;

    /// <summary>The meters that still show the shape of a beat.</summary>
    public static MeterResponse[] Fast { get; } =
    [
        .. from width in (double[])[MinWidth, 0.06, TypicalInterval, 0.15, 0.2]
           from step in Enumerable.Range(-2, 28)
           where width / 2 - step * 0.01 <= MaxLookAhead + 1e-9
           select new MeterResponse(step * 0.01, width),
    ];

    /// <summary>Those, and the meters that flatten a beat, in order of their smoothing.</summary>
    public static MeterResponse[] All { get; } =
    [
        .. Fast,
        .. from meter in Fast where meter.PriorCost == 0 select meter with { Delay = meter.Delay + 0.005 },
        .. from width in (double[])[0.3, 0.4, 0.5, 0.7, 1]
           from step in Enumerable.Range(0, 8)
           select new MeterResponse(width / 2 + step * 0.02, width),
        .. from power in Enumerable.Range(-5, 12)
           from step in Enumerable.Range(-1, 14)
           select new MeterResponse(step * 0.01, MinWidth, 0.1 * Math.Pow(1.25, power)),
    ];

    /// <summary>The negative log prior: most meters average over one interval, or not at all.</summary>
    public double PriorCost => Smoothing == 0 && Width is (MinWidth or TypicalInterval) ? 0 : 4;

    /// <summary>The pressure, blurred like the flow reading with this stamp, but for any smoothing.</summary>
    public double GetMean(SampleHistory pressure, double timestamp) =>
        pressure.GetMean(timestamp - Delay - Width / 2, timestamp - Delay + Width / 2);

    /// <summary>dP/dt, blurred likewise.</summary>
    public double GetSlope(SampleHistory pressure, double timestamp) =>
        (pressure.GetValueAt(timestamp - Delay + Width / 2) - pressure.GetValueAt(timestamp - Delay - Width / 2))
            / Width;

    /// <summary>Writes the pressure as this meter would smooth it, from a time on.</summary>
    public void SmoothPressure(SampleHistory pressure, double from, SampleHistory smoothed)
    {
        const double Interval = 0.01;
        var lag = new FirstOrderLag(Smoothing, Interval);
        var start = Math.Max(pressure.GetTime(0), from - MaxLookBack - 5 * Smoothing);
        var (value, input) = (pressure.GetValueAt(start), pressure.GetValueAt(start));
        smoothed.Clear();
        for (var time = start + Interval; time < pressure.End + Interval; time += Interval)
        {
            var next = pressure.GetValueAt(time);
            (value, input) = (lag.AdvanceValue(value, input, next), next);
            smoothed.Add(time, value);
        }
    }
}

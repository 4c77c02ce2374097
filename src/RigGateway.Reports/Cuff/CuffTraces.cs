using RigGateway.Models.Signals;

namespace RigGateway.Reports.Cuff;

internal sealed record Polyline(double[] X, double[] Y)
{
    public static Polyline FromPoints(IEnumerable<(double X, double Y)> points) =>
        new([.. points.Select(point => point.X.RoundToDecimals(3))],
            [.. points.Select(point => point.Y.RoundToDecimals(3))]);
}

/// <summary>One beat as the cuff measured it. A disturbed one is excluded from the envelope.</summary>
internal sealed record CuffPulse(double T, double CuffMmHg, double HeightMmHg, bool Disturbed);

/// <summary>The curves of the main deflation, in mmHg.</summary>
internal sealed class CuffTraces
{
    private const double RateHz = 50;
    private const int MaxPointCount = 20_000;
    private const double MarginSeconds = 15;

    internal CuffTraces(CuffMeasurement measurement, CuffSettings settings)
    {
        var reading = measurement.Main;
        Cuff = CreateWindow(measurement.Cuff);
        Arterial = measurement.Arterial is { } arterial ? CreateWindow(arterial) : null;
        Oscillation = Polyline.FromPoints(
            reading.Trains
                .SelectMany(train => DecimateSignal(train.Oscillation).Prepend((train.Oscillation.Start, double.NaN)))
                .Skip(1));
        Envelope = Polyline.FromPoints(reading.Envelope?.Points ?? []);
        Arteries = ArteryCurve.CreateAll(settings.Cuff.Artery);
        Pulses =
        [
            .. reading.Pulses.Select(pulse => new CuffPulse(
                Math.Round(pulse.Time, 2), Math.Round(pulse.CuffMmHg, 2),
                Math.Round(settings.Oscillometer.GetPulseSize(pulse), 3), pulse.IsDisturbed)),
        ];

        Polyline CreateWindow(Signal signal) =>
            Polyline.FromPoints(DecimateSignal(signal.Slice(reading.From - MarginSeconds, reading.To + MarginSeconds)));
    }

    /// <summary>Against time, as are the next two.</summary>
    public Polyline Cuff { get; }

    public Polyline? Arterial { get; }

    public Polyline Oscillation { get; }

    /// <summary>Against the cuff's pressure.</summary>
    public Polyline Envelope { get; }

    public IReadOnlyList<CuffPulse> Pulses { get; }

    public IReadOnlyList<ArteryCurve> Arteries { get; }

    private static IEnumerable<(double, double)> DecimateSignal(Signal signal)
    {
        var stride = Math.Max((int)(signal.RateHz / RateHz), 1 + signal.Count / MaxPointCount);
        return Enumerable.Range(0, signal.Count / stride)
            .Select(i => (signal.GetTime(i * stride), signal.Values[i * stride]));
    }
}

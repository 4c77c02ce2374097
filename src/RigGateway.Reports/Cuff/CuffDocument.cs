using System.Text.Json.Serialization;
using RigGateway.Models.Beats;
using RigGateway.Models.Cuff;

namespace RigGateway.Reports.Cuff;

internal sealed record MethodValues<T>(T Ratio, T Slope, T Model)
{
    public static MethodValues<T> Create(Func<Func<CuffReading, BloodPressure?>, T> value) =>
        new(value(reading => reading.Ratio), value(reading => reading.Slope), value(reading => reading.Model));

    /// <summary>Each with its label, after the recommended reading.</summary>
    public (Message Name, T Value)[] ToNamedValues(T recommended) =>
    [
        (CuffMessages.Recommended, recommended), (CuffMessages.Ratio, Ratio), (CuffMessages.Slope, Slope),
        (CuffMessages.Model, Model),
    ];
}

internal sealed record RoundedPressure(double? SystolicMmHg, double? DiastolicMmHg, double? MeanMmHg)
{
    public static RoundedPressure FromPressure(BloodPressure? pressure) => pressure is var (systolic, diastolic, mean)
        ? new(Math.Round(systolic, 2), Math.Round(diastolic, 2), Math.Round(mean, 2))
        : new(null, null, null);
}

/// <summary>The JSON of one deflation. Its own three pressures are the recommended ones.</summary>
internal class DeflationDocument(CuffReading reading)
{
    private static readonly (string Name, Func<BloodPressure, double> Of)[] Components =
        [("systolic", pressure => pressure.SystolicMmHg), ("diastolic", pressure => pressure.DiastolicMmHg),
            ("mean", pressure => pressure.MeanMmHg)];

    internal RoundedPressure Recommended { get; } = RoundedPressure.FromPressure(reading.Recommended);

    public double? SystolicMmHg => Recommended.SystolicMmHg;

    public double? DiastolicMmHg => Recommended.DiastolicMmHg;

    public double? MeanMmHg => Recommended.MeanMmHg;

    public double Bpm => Math.Round(reading.Bpm ?? double.NaN, 1);

    public MethodValues<RoundedPressure> Methods =>
        MethodValues<RoundedPressure>.Create(method => RoundedPressure.FromPressure(method(reading)));

    /// <summary>The mean of the methods that agree.</summary>
    public RoundedPressure Blend => RoundedPressure.FromPressure(reading.Consensus?.Pressure);

    /// <summary>Which of each method's pressures are excluded from the blend.</summary>
    public MethodValues<string[]> LeftOut => MethodValues<string[]>.Create(method =>
    [
        .. from component in Components
           where method(reading) is { } read && reading.Consensus!.IsOutlier(read, component.Of)
           select component.Name,
    ]);

    public double FromS => Math.Round(reading.From, 2);

    public double ToS => Math.Round(reading.To, 2);

    public CuffError? Refusal => reading.Refusal;

    public IReadOnlyList<Message> Warnings { get; protected init; } = reading.LocalizedWarnings;
}

/// <summary>The JSON of <c>cuff</c> and of its route: the main deflation, and then all of them.</summary>
internal sealed class CuffDocument : DeflationDocument
{
    internal CuffDocument(CuffMeasurement measurement)
        : base(measurement.Main)
    {
        (Source, Simulated, ArterySimulated) = (measurement.Source, measurement.Simulated, measurement.ArterySimulated);
        Warnings = [.. measurement.Warnings, .. Warnings];
        Truth = measurement.Truth is { } truth ? RoundedPressure.FromPressure(truth) : null;
        Deflations = [.. measurement.Readings.Select(reading => new DeflationDocument(reading))];
    }

    [JsonPropertyOrder(1)]
    public RoundedPressure? Truth { get; }

    [JsonPropertyOrder(1)]
    public IReadOnlyList<DeflationDocument> Deflations { get; }

    public CuffSource Source { get; }

    public bool Simulated { get; }

    internal bool ArterySimulated { get; }

    public Message Caution { get; } = CuffMessages.Caution;

    /// <summary>The rig's time at the end of the beats. A request with this value uses the same beats.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Until { get; init; }

    [JsonPropertyOrder(2)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CuffTraces? Traces { get; init; }
}

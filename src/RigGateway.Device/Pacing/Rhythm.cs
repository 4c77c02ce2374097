using System.Diagnostics.CodeAnalysis;

namespace RigGateway.Device.Pacing;

/// <summary>
/// A beat rate and systolic fraction that the valve can safely follow. No invalid instance can be created.
/// </summary>
internal sealed record Rhythm
{
    private Rhythm(double bpm, double duty) => (Bpm, Duty) = (bpm, duty);

    public double Bpm { get; }

    public double Duty { get; }

    public double PeriodSeconds => 60 / Bpm;

    public BeatTiming Timing =>
        new((long)Math.Round(PeriodSeconds * 1e9), (long)Math.Round(PeriodSeconds * Duty * 1e9));

    /// <param name="error">The violated limit, and the nearest valid value.</param>
    public static bool TryCreate(
        double bpm, double duty, SafetyLimits limits,
        [NotNullWhen(true)] out Rhythm? rhythm, [NotNullWhen(false)] out ValidationError? error)
    {
        error = ValidateRhythm(bpm, duty, limits);
        rhythm = error is null ? new Rhythm(bpm, duty) : null;
        return error is null;
    }

    /// <summary>Returns the rhythm with this duty and the nearest rate that the limits allow.</summary>
    public static Rhythm CreateNearest(double bpm, Rhythm template, SafetyLimits limits)
    {
        var minBpm = Math.Max(limits.MinBpm, 60_000 * template.Duty / limits.MaxSystoleMs);
        var maxBpm = Math.Min(
            limits.MaxBpm,
            60_000 * Math.Min(template.Duty / limits.MinSystoleMs, (1 - template.Duty) / limits.MinDiastoleMs));
        return TryCreate(Math.Min(Math.Max(bpm, minBpm), maxBpm), template.Duty, limits, out var rhythm, out _)
            ? rhythm
            : template;
    }

    private static ValidationError? ValidateRhythm(double bpm, double duty, SafetyLimits limits)
    {
        if (!(bpm >= limits.MinBpm && bpm <= limits.MaxBpm))
        {
            return CreateRangeError("bpm", bpm, limits.MinBpm, limits.MaxBpm);
        }

        if (!(duty >= limits.MinDuty && duty <= limits.MaxDuty))
        {
            return CreateRangeError("duty", duty, limits.MinDuty, limits.MaxDuty);
        }

        // Whole microseconds, so that a rhythm exactly on a limit is not rejected for a rounding error.
        var periodMs = 60_000 / bpm;
        var (systoleMs, diastoleMs) = (Math.Round(periodMs * duty, 3), Math.Round(periodMs * (1 - duty), 3));
        var min = Math.Ceiling(Math.Round(100 * limits.MinSystoleMs / periodMs, 6)) / 100;
        var max = Math.Floor(
            Math.Round(100 * Math.Min(limits.MaxSystoleMs, periodMs - limits.MinDiastoleMs) / periodMs, 6)) / 100;
        if (systoleMs < limits.MinSystoleMs)
        {
            return CreateDutyError(
                "short-systole", PacingMessages.ShortSystole(duty, systoleMs, bpm, limits.MinSystoleMs, min));
        }

        if (systoleMs > limits.MaxSystoleMs)
        {
            return CreateDutyError(
                "long-systole", PacingMessages.LongSystole(duty, systoleMs, bpm, limits.MaxSystoleMs, max));
        }

        if (diastoleMs < limits.MinDiastoleMs)
        {
            return CreateDutyError(
                "short-diastole", PacingMessages.ShortDiastole(duty, diastoleMs, bpm, limits.MinDiastoleMs, max));
        }

        return null;

        ValidationError CreateDutyError(string code, CatalogMessage message) =>
            new(code, message.With("least", min).With("most", max)) { Field = "duty" };
    }

    private static ValidationError CreateRangeError(string field, double value, double min, double max) => new(
        "out-of-range", PacingMessages.OutOfRange(new FieldMessage(field), Numbers.Format(value, "G6"), min, max))
    { Field = field };
}

/// <summary>One beat as the pacer times it.</summary>
/// <param name="Number">Counts the planned beats from 1; 0 for a repeated one.</param>
internal readonly record struct BeatTiming(long PeriodNs, long SystoleNs, long Number = 0)
{
    /// <summary>Whether it has no systole, so that the line stays low throughout.</summary>
    public bool IsPause => SystoleNs == 0;

    public static BeatTiming CreatePause(double seconds) => new((long)Math.Round(seconds * 1e9), SystoleNs: 0);
}

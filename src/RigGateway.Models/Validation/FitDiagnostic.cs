using System.Text.Json.Serialization;
using static RigGateway.Numbers;

namespace RigGateway.Models.Validation;

/// <summary>Why a result is omitted or unreliable: the likely cause and the remedy.</summary>
public sealed record FitDiagnostic
{
    internal const string EstimatedFloorCode = "estimated-floor";

    private FitDiagnostic(string code, Message message) => (Code, LocalizedMessage) = (code, message);

    /// <summary>A machine-readable code, such as <c>delayed</c>. It stays the same when the wording changes.</summary>
    public string Code { get; }

    /// <summary>The cause and the remedy, in English.</summary>
    [JsonIgnore]
    public string Message => LocalizedMessage.ToString();

    [JsonInclude]
    [JsonPropertyName("message")]
    internal Message LocalizedMessage { get; }

    /// <summary>The numbers that the message quotes. Each name ends in its unit.</summary>
    public IReadOnlyDictionary<string, double> Values => (LocalizedMessage.Values?.Entries ?? [])
        .Where(entry => entry.Value is double value && double.IsFinite(value))
        .ToDictionary(entry => entry.Name, entry => Math.Round((double)entry.Value!, 3));

    internal static FitDiagnostic NotAnInflow { get; } = new("not-an-inflow", FitMessages.NotAnInflow);

    internal static FitDiagnostic NotAnOutflow { get; } = new("not-an-outflow", FitMessages.NotAnOutflow);

    internal static FitDiagnostic ShortDiastole { get; } = new("short-diastole", FitMessages.ShortDiastole);

    internal static FitDiagnostic RetainedCompliance { get; } = new("kept-compliance", FitMessages.RetainedCompliance);

    internal static FitDiagnostic Unsteady { get; } = new("unsteady", FitMessages.Unsteady);

    internal static FitDiagnostic AugmentedDiastole { get; } = new("augmented-diastole", FitMessages.AugmentedDiastole);

    internal static FitDiagnostic HeldValues { get; } = new("held-values", FitMessages.HeldValues);

    internal static FitDiagnostic TooSimple { get; } = new("too-simple", FitMessages.TooSimple);

    internal static FitDiagnostic CreateStateChange(double fromSeconds, double toSeconds) =>
        new("state-change", FitMessages.StateChange(fromSeconds, toSeconds));

    internal static FitDiagnostic CreateNotArterial(double highMmHg, double lowMmHg) =>
        new("not-arterial", FitMessages.NotArterial(highMmHg, FormatFixed(lowMmHg, 0)).With("lowest_mmhg", lowMmHg));

    internal static FitDiagnostic CreateNotHuman(double systolicMmHg, double diastolicMmHg, double bpm) => new(
        "not-human",
        FitMessages.NotHuman(systolicMmHg, FormatFixed(diastolicMmHg, 0), bpm).With("diastolic_mmhg", diastolicMmHg));

    internal static FitDiagnostic CreateLargeResidual(double rmsMmHg, double pulseMmHg, FitDiagnostic? cause) =>
        CreateFitFailure("large-residual", FitMessages.LargeResidual(rmsMmHg, pulseMmHg), cause);

    internal static FitDiagnostic CreateDisagreesWithMeans(double fitted, double ofMeans, FitDiagnostic? cause) =>
        CreateFitFailure("disagrees-with-means", FitMessages.DisagreesWithMeans(fitted, ofMeans), cause);

    internal static FitDiagnostic CreateDelayed(double seconds)
    {
        var delay = Format(1000 * Math.Abs(seconds), "0");
        var message = seconds > 0 ? FitMessages.PressureBehind(delay) : FitMessages.PressureAhead(delay);
        return new("delayed", message.With("delay_ms", Math.Round(1000 * seconds)));
    }

    internal static FitDiagnostic CreatePossibleDelay(double seconds, double complianceChange) => new(
        "possible-delay",
        FitMessages.PossibleDelay(Format(-1000 * seconds, "0"), 100 * complianceChange)
            .With("delay_ms", Math.Round(1000 * seconds)));

    internal static FitDiagnostic CreateClipped(bool pressure, double level) => pressure
        ? new("clipped-pressure", FitMessages.ClippedPressure(level))
        : new("clipped-flow", FitMessages.ClippedFlow(level));

    internal static FitDiagnostic CreateCoarse(double rateHz, double neededHz) =>
        new("coarse", FitMessages.Coarse(rateHz, Math.Ceiling(neededHz)));

    internal static FitDiagnostic CreateNoisyFlow(double fraction) =>
        new("noisy-flow", FitMessages.NoisyFlow(100 * fraction));

    internal static FitDiagnostic CreateFewBeats(int count) => new("few-beats", FitMessages.FewBeats(count));

    internal static FitDiagnostic CreateFloorNotZero(double floorMmHg) =>
        new("floor-not-zero", FitMessages.FloorNotZero(floorMmHg));

    /// <summary>For a file, to which the live twin's advice to stop the pump does not apply.</summary>
    internal static FitDiagnostic CreateEstimatedFloorOfFile(double floorMmHg) => new(
        EstimatedFloorCode, FitMessages.EstimatedFloorOfFile(FormatFixed(floorMmHg, 0)).With("floor_mmhg", floorMmHg));

    internal static FitDiagnostic CreateEstimatedFloor(double floorMmHg) =>
        new(EstimatedFloorCode, FitMessages.EstimatedFloor(FormatFixed(floorMmHg, 0)).With("floor_mmhg", floorMmHg));

    /// <summary>A failed fit takes the code of its <paramref name="cause"/>, if that is known.</summary>
    private static FitDiagnostic CreateFitFailure(string code, Message symptom, FitDiagnostic? cause) =>
        new(cause?.Code ?? code, symptom + " " + (cause?.LocalizedMessage ?? FitMessages.UnknownCause));
}

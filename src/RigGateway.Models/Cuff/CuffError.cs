using System.Text.Json.Serialization;

namespace RigGateway.Models.Cuff;

/// <summary>Why a recording gives no reading.</summary>
public sealed record CuffError
{
    internal CuffError(string code, Message message) => (Code, LocalizedMessage) = (code, message);

    /// <summary>A machine-readable code, such as <c>started-below-systolic</c>.</summary>
    public string Code { get; }

    /// <summary>The cause and the remedy, in English.</summary>
    [JsonIgnore]
    public string Message => LocalizedMessage.ToString();

    [JsonInclude]
    [JsonPropertyName("message")]
    internal Message LocalizedMessage { get; }

    internal static CuffError NoDeflation { get; } = new("no-deflation", CuffMessages.NoDeflation);

    internal static CuffError NoPulse { get; } = new("no-pulse", CuffMessages.NoPulse);

    internal static CuffError CreateRoundedTooCoarsely(double stepMmHg) =>
        new("rounded-too-coarsely", CuffMessages.RoundedTooCoarsely(stepMmHg));

    internal static CuffError CreateSampledTooSlowly(double rateHz) =>
        new("sampled-too-slowly", CuffMessages.SampledTooSlowly(rateHz, Oscillometer.MinRateHz));

    internal static CuffError CreateTooFewPulses(int count) => new("too-few-pulses", CuffMessages.TooFewPulses(count));

    internal static CuffError CreateStartedBelowSystolic(double startMmHg) =>
        new("started-below-systolic", CuffMessages.StartedBelowSystolic(startMmHg));

    internal static CuffError CreateEndedAboveDiastolic(double endMmHg) =>
        new("ended-above-diastolic", CuffMessages.EndedAboveDiastolic(endMmHg));

    internal static CuffError CreateMethodsDisagree(double spreadMmHg) =>
        new("methods-disagree", CuffMessages.MethodsDisagree(spreadMmHg));

    internal static CuffError CreateInterrupted(double fromMmHg, double toMmHg) =>
        new("interrupted", CuffMessages.Interrupted(fromMmHg, toMmHg));
}

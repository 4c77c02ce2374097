using System.Text.Json.Serialization;
using RigGateway.Models.Validation;

namespace RigGateway.Models.Analysis;

/// <summary>A result that the signals cannot support.</summary>
public sealed record Omission
{
    internal Omission(Message resultName, Message reason) => (ResultName, LocalizedReason) = (resultName, reason);

    internal Omission(Message resultName, FitDiagnostic cause)
        : this(resultName, cause.LocalizedMessage) => (Code, Values) = (cause.Code, cause.Values);

    /// <summary>The result's name in English, such as "wave separation".</summary>
    [JsonIgnore]
    public string What => ResultName.ToString();

    /// <summary>The reason in English.</summary>
    [JsonIgnore]
    public string Reason => LocalizedReason.ToString();

    [JsonInclude]
    [JsonPropertyName("what")]
    internal Message ResultName { get; }

    [JsonInclude]
    [JsonPropertyName("reason")]
    internal Message LocalizedReason { get; }

    /// <summary>The <see cref="FitDiagnostic.Code"/> of a rejected result; null if none was computed.</summary>
    public string? Code { get; }

    /// <summary>The <see cref="FitDiagnostic.Values"/> of a rejected result.</summary>
    public IReadOnlyDictionary<string, double>? Values { get; }
}

using RigGateway.Files.Signals;
using RigGateway.Models.Analysis;

namespace RigGateway.Reports.Analysis;

/// <summary>The fields that produced a result, by name, with their values as the user wrote them.</summary>
internal sealed class AppliedSettings : Dictionary<string, string>
{
    public static AppliedSettings FromValues(InputValues values, params InputDefinition[] inputs)
    {
        var settings = new AppliedSettings();
        foreach (var value in inputs.Select(input => values[input.Name]).OfType<InputValue>())
        {
            settings.Add(value.Name, value.Text);
        }

        return settings;
    }

    public Message ToMessage() => Count == 0 ? ReportMessages.DefaultSettings : Message.Join(
        ", ", this.Select(entry =>
            Message.Join(" ", new FieldMessage(entry.Key), entry.Value == "true" ? null : entry.Value)));
}

internal sealed record AnalysisParameters(
    ReadOptions Read, AnalysisOptions Options, AppliedSettings Settings, double? From = null, double? To = null);

/// <summary>The parameters of one file of a comparison. They override the shared ones.</summary>
internal sealed record FileParameters(
    ReadOptions Read, AppliedSettings Settings, double? From = null, double? To = null);

/// <param name="IsForced">Whether the file is a spectrum even if its headings do not say so.</param>
internal sealed record SpectrumParameters(
    bool IsForced, string? ModulusUnit, string? PhaseUnit, AppliedSettings Settings);

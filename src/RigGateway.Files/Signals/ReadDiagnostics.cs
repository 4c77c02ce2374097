using RigGateway.Models.Signals;

namespace RigGateway.Files.Signals;

internal sealed class ReadDiagnostics
{
    public List<Message> Notes { get; } = [];

    public List<Message> Warnings { get; } = [];

    /// <inheritdoc cref="RecordedSignals.AssumedUnits"/>
    public Dictionary<string, string> AssumedUnits { get; } = [];

    /// <summary>The end of a sentence about a signal. Null if no sample is missing.</summary>
    public static Message? DescribeMissing(Signal signal) =>
        signal.Values.Count(double.NaN) is > 0 and var missing
            ? SignalMessages.SamplesMissing(missing, signal.Count)
            : null;
}

using RigGateway.Files.Recordings;
using RigGateway.Reports.Rendering;

namespace RigGateway.Reports.Recordings;

internal static class RecordingListReport
{
    public static Report Create(List<RecordingSummary> recordings) => new(
        ReportMessages.RecordingCount(recordings.Count), "", false, [],
        new ReportTable(
            "",
            [
                new(LabelMessages.Recording), new(LabelMessages.Name) { IsText = true },
                .. Axis.FromLabels(LabelMessages.StartedUtc, LabelMessages.Seconds, LabelMessages.State),
            ],
            [.. recordings.Select(Message[] (recording) =>
            [
                recording.Id, NameSuggester.TruncateText(recording.Name),
                new VerbatimMessage($"{recording.StartedUtc:yyyy-MM-dd HH:mm}"),
                Numbers.FormatFixed(recording.Seconds, 1),
                Message.Join(
                    ", ", recording.State.ToKebabCase(),
                    recording.Simulated == true ? ReportMessages.SimulatedMark : null),
            ])]));
}

using RigGateway.Files.Recordings;
using RigGateway.Host.CommandLine;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Recordings;

internal static class StepsCommand
{
    public static readonly BooleanInput Steps = new("steps", "Give a recording's table of steps, with a row for each");

    public static readonly InputDefinition Quantity =
        new("quantity", "With --steps, the one quantity that --plot draws, such as mean_mmhg", "name");

    /// <param name="unused">The flags of <c>analyze</c> that do not apply to steps.</param>
    public static void PrintSteps(
        InputValues inputs, string[] paths, IEnumerable<InputDefinition> unused, CancellationToken cancellation)
    {
        if (unused.FirstOrDefault(input => inputs.GetText(input) is not null) is { } flag)
        {
            throw flag.CreateError("not-for-steps", UsageMessages.NotForSteps(flag.Field));
        }

        if (paths is not [var path] || !File.Exists(path)
            || !path.EndsWith(RecordingStore.Extension, StringComparison.OrdinalIgnoreCase))
        {
            throw Steps.CreateError("not-a-recording", UsageMessages.StepsNeedRecording(RecordingStore.Extension));
        }

        new OutputWriter(inputs, path).RunRequest(
            "Reading", new StepsRequest(path, inputs.GetText(Quantity)), cancellation);
    }
}

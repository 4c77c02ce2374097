using System.CommandLine;
using RigGateway.Host.CommandLine;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Patient;

internal static class StudyCommand
{
    public static Command Create() => new Command(
            "study", "Run the virtual patient's pressure-volume study: five aortas, four rates, caval occlusion.")
        .WithOptions(OutputWriter.AsJson, OutputWriter.Xlsx,
            OutputWriter.Csv with { Description = "Write every beat's indices" }, OutputWriter.Plot,
            OutputWriter.Locale)
        .WithAction((parsed, cancellation) =>
            new OutputWriter(parsed.GetInputValues()).RunRequest(
                "Running the study", new StudyRequest(), cancellation));
}

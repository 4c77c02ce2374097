using System.CommandLine;
using RigGateway.Host.CommandLine;
using RigGateway.Models.Patient;
using RigGateway.Reports.Patient;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Patient;

internal static class PatientCommand
{
    private static readonly Option<string[]> Set =
        new("--set") { HelpName = "NAME=VALUE", Description = "Change any parameter. May be repeated" };

    private static readonly BooleanInput Straight =
        new("straight", "Step every variable at 0.5 ms: slower, to check the usual integration");

    private static readonly BooleanInput List = new("parameters", "List what --set can change, and stop");
    private static readonly BooleanInput Traces = new("traces", "Print JSON that also holds the plots' curves");

    public static Command Create() => new Command(
            "patient", "Run a virtual patient. Interventions start at 100 s, and the last 60 s are reported.")
        { Set }
        .WithOptions([.. PatientInputs.Inputs, Straight, List, OutputWriter.AsJson, Traces, OutputWriter.Plot])
        .WithOptions(OutputWriter.Csv with { Description = "Write the whole run at 100 Hz" }, OutputWriter.Locale)
        .WithAction(ExecuteCommand);

    private static void ExecuteCommand(ParseResult parsed, CancellationToken cancellation)
    {
        var values = parsed.GetInputValues();
        var outputs =
            new OutputWriter(values) { PrintsJson = values.IsSet(OutputWriter.AsJson) || values.IsSet(Traces) };
        if (values.IsSet(List))
        {
            outputs.WriteResult(new(new PatientParameterList(), () => PatientRunReport.Create(PatientParameter.All)));
            return;
        }

        var experiment = PatientInputs.ReadExperiment(values, (parsed.GetValue(Set) ?? []).Select(ParseAssignment));
        experiment = experiment with { UsesReferenceIntegrator = values.IsSet(Straight) };
        var request = new PatientRequest(experiment, values.IsSet(Traces));
        outputs.RunRequest("Simulating", request with { CsvPath = values.GetText(OutputWriter.Csv) }, cancellation);
    }

    private static InputValue ParseAssignment(string text) =>
        text.Split('=', StringSplitOptions.TrimEntries) is [var name, var value]
        && NumberParser.Parse(value) is not null
            ? new InputValue(name, value, NameSuggester.TruncateText(name))
            : throw Flags.CreateValue(Set.Name, text).CreateError(
                "not-an-assignment", UsageMessages.NotAnAssignment(NameSuggester.TruncateText(text)));
}

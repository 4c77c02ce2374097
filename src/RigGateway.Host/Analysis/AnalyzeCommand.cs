using System.CommandLine;
using RigGateway.Host.CommandLine;
using RigGateway.Host.Recordings;
using RigGateway.Reports.Analysis;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Analysis;

internal static class AnalyzeCommand
{
    private static readonly Argument<string[]> Files = new("file")
    {
        Description =
            "A recording, a table of samples or an impedance spectrum. Two files are channels of one recording",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public static Command Create() =>
        new Command("analyze", "Find the beats, the Windkessel parameters and the waves in a recording.") { Files }
            .WithOptions(OutputWriter.ReportInputs)
            .WithOptions(OutputWriter.Csv with { Description = "Write the table of beats" }, OutputWriter.Rcr)
            .WithOptions([StepsCommand.Steps, StepsCommand.Quantity, .. AnalysisInputs.All]).WithAction(ExecuteCommand);

    private static void ExecuteCommand(ParseResult parsed, CancellationToken cancellation)
    {
        var paths = parsed.GetValue(Files) is { Length: > 0 } named
            ? named
            : throw new ValidationException("no-file", UsageMessages.NoFile);
        if (paths.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(path))
            is { } flag)
        {
            var nearest = NameSuggester.FindNearest(
                flag, parsed.CommandResult.Command.Options.Select(option => option.Name));
            throw Flags.CreateValue(flag, "").CreateError("unknown-field", nearest is null
                ? UsageMessages.UnknownFlagSeeHelp(NameSuggester.TruncateText(flag))
                : UsageMessages.UnknownFlag(NameSuggester.TruncateText(flag), nearest));
        }

        var values = parsed.GetInputValues();
        if (values.IsSet(StepsCommand.Steps))
        {
            StepsCommand.PrintSteps(values, paths, unused: [.. AnalysisInputs.All, OutputWriter.Rcr], cancellation);
            return;
        }

        values.WarnIfUnused(unused: true, UsageMessages.OnlyForSteps, StepsCommand.Quantity);
        var request = AnalysisInputs.ReadRequest(values, paths);
        var document = (AnalysisDocument)new OutputWriter(values, paths).RunRequest("Analysing", request, cancellation);
        if (values.GetText(OutputWriter.Csv) is not null && document.Beats is null)
        {
            throw OutputWriter.Csv.CreateError("no-beats", UsageMessages.CsvNeedsBeats);
        }

        if (values.GetText(OutputWriter.Rcr) is { } rcr)
        {
            var block = document.Rcr
                ?? throw OutputWriter.Rcr.CreateError("no-three-elements", UsageMessages.RcrNeedsModel);
            OutputFile.WriteText(
                rcr, text => text.WriteLine(ReportsJsonContext.Codec.Serialize(block, indented: true)));
        }
    }
}

using System.CommandLine;
using System.Text.RegularExpressions;
using RigGateway.Host.CommandLine;
using RigGateway.Reports.Analysis;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Analysis;

internal static partial class CompareCommand
{
    private static readonly Option<string[]> Group = new("--group")
    {
        Description = "A condition and its recordings, or its values of one index. Give two or more. "
            + "FILE@10..40 takes only those seconds",
        HelpName = "LABEL=FILE,FILE",
    };

    private static readonly Option<string[]> FileOption = new("--file-option")
    {
        Description = "How to read one file alone, or its from or to, as in b.csv:pressure-unit=kPa",
        HelpName = "FILE:FLAG=VALUE",
    };

    [GeneratedRegex("^(?<file>.+?):(--)?(?<flag>[a-z-]+)=(?<value>.+)$")]
    private static partial Regex FileOptionPattern { get; }

    public static Command Create() =>
        new Command("compare", "Compare recordings by condition, with a one-way ANOVA of each index.")
        { Group, FileOption }
            .WithOptions([.. OutputWriter.ReportInputs, .. AnalysisInputs.SharedInputs]).WithAction(ExecuteCommand);

    /// <summary>Groups that have the same label are pooled.</summary>
    private static void ExecuteCommand(ParseResult parsed, CancellationToken cancellation)
    {
        var values = parsed.GetInputValues();
        var groups = (parsed.GetValue(Group) ?? []).Select(ParseGroup).ToLookup(group => group.Label);
        if (groups.Count is < 2 or > AnalysisInputs.MaxConditionCount)
        {
            throw Flags.CreateValue(Group.Name, "").CreateError("group-count", UsageMessages.ConditionCount(
                AnalysisInputs.MaxConditionCount, groups.Count, UsageMessages.CompareExample).With("least", 2));
        }

        var parameters = AnalysisInputs.ReadParameters(values);
        List<ComparisonMember> members =
            [.. groups.SelectMany(sameLabel => sameLabel).SelectMany(group => group.Members)];
        var fileValues = (parsed.GetValue(FileOption) ?? []).Select(text => ParseFileOption(text, members))
            .ToLookup(option => option.File, option => option.Value);
        var request = new ComparisonRequest([.. groups.Select(PoolGroups)], parameters)
        {
            Warnings = [.. groups.Where(sameLabel => sameLabel.Count() > 1)
                .Select(sameLabel => UsageMessages.GroupsPooled(sameLabel.Count(), sameLabel.Key))],
        };
        new OutputWriter(values, members.SelectMany(member => member.GetPaths()))
            .RunRequest("Analysing", request, cancellation);

        ComparisonGroup PoolGroups(IGrouping<string, ComparisonGroup> sameLabel) => new(
            sameLabel.Key,
            [.. sameLabel.SelectMany(group => group.Members).Select(member => member with
            {
                Parameters = AnalysisInputs.ReadFileParameters(fileValues[member.Text])
                    ?? AnalysisInputs.ReadFileParameters(fileValues[member.Source]),
            })]);
    }

    private static ComparisonGroup ParseGroup(string group) =>
        group.Split('=', 2) is [var label, var list] && label.Trim().Length is > 0 and <= AnalysisInputs.MaxLabelLength
        && (Path.Exists(ComparisonMember.Parse(list).Source)
            ? [list]
            : list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        is { Length: > 0 } members
            ? new(NameSuggester.TruncateText(label.Trim()), [.. members.Select(ComparisonMember.Parse)])
            : throw Flags.CreateValue(Group.Name, group).CreateError("not-a-group", UsageMessages.NotAGroup(
                NameSuggester.TruncateText(group), AnalysisInputs.MaxLabelLength, UsageMessages.CompareExample));

    private static (string File, InputValue Value) ParseFileOption(string text, List<ComparisonMember> members)
    {
        var parts = FileOptionPattern.Match(text).Groups;
        var option = Flags.CreateValue(FileOption.Name, NameSuggester.TruncateText(text));
        var (file, flag, inputs) = (parts["file"].Value, $"--{parts["flag"]}", AnalysisInputs.FileInputs);
        return inputs.All(input => input.Flag != flag) ? throw option.CreateError(
                "not-a-file-option", UsageMessages.NotAFileOption(option.Text, inputs.Select(input => input.Flag[2..])))
            : !members.Exists(member => member.Text == file || member.Source == file)
                ? throw option.CreateError(
                    "file-in-no-group", UsageMessages.FileInNoGroup(NameSuggester.TruncateText(file)))
            : (file, Flags.CreateValue(flag, parts["value"].Value));
    }
}

using System.Globalization;
using System.Text.Json.Serialization;
using RigGateway.Models.Analysis;

namespace RigGateway.Reports.Analysis;

/// <summary>A condition as it is requested. Its members are all recordings, or all numbers.</summary>
internal sealed record ComparisonGroup(string Label, IReadOnlyList<ComparisonMember> Members);

/// <param name="Recordings">Empty if the members are numbers.</param>
internal sealed record Condition(
    string Label, IReadOnlyList<string> Members, IReadOnlyList<ComparedRecording> Recordings);

/// <param name="Settings">Those of its file alone.</param>
internal sealed record ComparedRecording(
    Message Name, bool Simulated, bool StillRecording, AppliedSettings Settings, IReadOnlyList<Message> Notes)
{
    public bool Replayed { get; init; }

    /// <summary>The analysed range, in seconds.</summary>
    public double? From { get; init; }

    /// <inheritdoc cref="From"/>
    public double? To { get; init; }

    internal NormalizedBeat? Shape { get; init; }
}

/// <param name="Values">One for each recording of the condition; null where it lacks this index.</param>
internal sealed record ComparedGroup(string Label, int Count, double? Mean, double? Sd, IReadOnlyList<double?> Values);

internal sealed record ComparedIndex(
    [property: JsonIgnore] Message Title, string Unit, IReadOnlyList<ComparedGroup> Groups, int DfBetween, int DfWithin,
    double? F, double? P, Message? WhyNoP);

/// <summary>A comparison of conditions, as <c>compare --json</c> prints it.</summary>
internal sealed record Comparison(
    IReadOnlyList<Condition> Groups, bool Simulated, IReadOnlyDictionary<string, ComparedIndex> Indices,
    IReadOnlyList<Message> Warnings, AppliedSettings Settings)
{
    public static Comparison Create(
        IReadOnlyList<ComparisonGroup> groups, AnalysisParameters shared, Action<double> progress,
        CancellationToken cancellation)
    {
        List<ComparisonMember> members = [.. groups.SelectMany(group => group.Members)];
        if (members.All(member => ParseNumber(member) is not null))
        {
            return new Comparison(
                [.. groups.Select(group => new Condition(group.Label, [.. group.Members.Select(m => m.Text)], []))],
                false,
                new Dictionary<string, ComparedIndex>
                { ["value"] = TestIndex(LabelMessages.Value, "", groups, ParseNumber) },
                [], []);
        }

        if (members.SelectMany(member => member.GetPaths()).FirstOrDefault(path => !Path.Exists(path)) is { } missing)
        {
            throw new ValidationException("no-file", ComparisonMessages.NoFile(NameSuggester.TruncateText(missing)));
        }

        // Only each recording's indices are retained, so memory does not grow with the number of recordings.
        Dictionary<string, (string Source, ComparedRecording Recording, double?[] Values)> results = [];
        List<Message> warnings = [];
        foreach (var (index, member) in members.Index())
        {
            if (results.TryGetValue(member.Text, out var duplicate))
            {
                warnings.Add(ComparisonMessages.CountedTwice(duplicate.Recording.Name));
                continue;
            }

            var document = AnalysisDocument.AnalyzeFiles(
                member.GetPaths(), MergeParameters(member, shared),
                fraction => progress((index + fraction) / members.Count), cancellation);
            var source = document.Source;
            var name = member.RangeSuffix == ""
                ? source.Name
                : Message.Concat($"{source.Name} [{source.From:0.#} – {source.To:0.#} s]");
            if (results.Values.Any(other => other.Source == member.Source && IsOverlapping(other.Recording, source)))
            {
                warnings.Add(ComparisonMessages.CountedTwice(source.Name));
            }

            var recording = new ComparedRecording(
                name, source.Simulated, source.StillRecording, member.Parameters?.Settings ?? [], source.Notes)
            {
                Replayed = source.Replayed,
                From = source.From,
                To = source.To,
                Shape = NormalizedBeat.FromDocument(document),
            };
            double?[] values = [.. ComparisonMetric.All.Select(metric => metric.GetValue(document.Analysis))];
            results[member.Text] = (member.Source, recording, values);
            warnings.AddRange(document.Warnings.Select(warning => name + ": " + warning));
        }

        var indices = ComparisonMetric.All.Index()
            .Where(metric => results.Values.Any(result => result.Values[metric.Index] is not null))
            .ToDictionary(metric => metric.Item.Name, metric => TestIndex(
                metric.Item.Title, metric.Item.Unit, groups, member => results[member.Text].Values[metric.Index]));
        if (members.Count == groups.Count)
        {
            warnings.Add(ComparisonMessages.OneRecordingEach);
        }

        Message[] simulated =
            [.. results.Values.Where(result => result.Recording.Simulated).Select(result => result.Recording.Name)];
        if (simulated.Length > 0 && simulated.Length < results.Count)
        {
            warnings.Add(ComparisonMessages.MixedWithSimulated(Message.Join(", ", simulated)));
        }

        return new Comparison(
            [.. groups.Select(CreateCondition)], simulated.Length > 0, indices, [.. warnings.Distinct()],
            shared.Settings);

        Condition CreateCondition(ComparisonGroup group) => new(
            group.Label,
            [.. group.Members.Select(
                member => string.Join('+', member.GetPaths().Select(Path.GetFileName)) + member.RangeSuffix)],
            [.. group.Members.Select(member => results[member.Text].Recording)]);
    }

    /// <summary>A member's range overrides its file's parameters, and those override the shared ones.</summary>
    private static AnalysisParameters MergeParameters(ComparisonMember member, AnalysisParameters shared)
    {
        var file = member.Parameters ?? new FileParameters(new(), []);
        var (from, to) = (member.From ?? file.From ?? shared.From, member.To ?? file.To ?? shared.To);
        return from >= to
            ? throw new ValidationException(
                "from-not-before-to",
                ComparisonMessages.ReversedRange(Path.GetFileName(member.GetPaths()[0]), from, to))
            : shared with { Read = file.Read.WithDefaults(shared.Read), From = from, To = to };
    }

    /// <summary>Whether two ranges of one recording overlap by over a second, which adjacent segments do not.</summary>
    private static bool IsOverlapping(ComparedRecording first, AnalysisSource second) =>
        Math.Min(first.To ?? 0, second.To ?? 0) - Math.Max(first.From ?? 0, second.From ?? 0) > 1;

    private static double? ParseNumber(ComparisonMember member) =>
        !Path.Exists(member.Text)
        && double.TryParse(member.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && Math.Abs(value) < 1e100 ? value : null;

    private static ComparedIndex TestIndex(
        Message title, string unit, IReadOnlyList<ComparisonGroup> conditions, Func<ComparisonMember, double?> getValue)
    {
        double?[][] values = [.. conditions.Select(condition => condition.Members.Select(getValue).ToArray())];
        var anova = Anova.Compute([.. values.Select(group => group.OfType<double>().ToArray())]);
        ComparedGroup[] groups = [.. anova.Groups.Select((group, i) =>
            new ComparedGroup(conditions[i].Label, group.Count, group.Mean, group.Sd, values[i]))];
        return new ComparedIndex(title, unit, groups, anova.DfBetween, anova.DfWithin, anova.F, anova.P, anova.WhyNoP);
    }
}

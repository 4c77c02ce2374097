using Microsoft.Extensions.Primitives;
using RigGateway.Files.Recordings;
using RigGateway.Host.Http;
using RigGateway.Host.Jobs;
using RigGateway.Reports.Analysis;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Analysis;

/// <summary>
/// Builds analysis and comparison requests from HTTP. No field names a path: the only files are the gateway's
/// recordings and the uploads.
/// </summary>
internal static class AnalysisRoutes
{
    private const int MaxValueLength = 100;

    private static readonly InputDefinition Group = new("group", "A condition and its recordings");
    private static readonly InputDefinition View = new("view", "What to return in place of the document");

    public static void MapAnalysis(this IEndpointRouteBuilder api)
    {
        api.MapMethods("/analysis", [HttpMethods.Get, HttpMethods.Post], RunAnalysisAsync);
        api.MapMethods("/analysis/compare", [HttpMethods.Get, HttpMethods.Post], RunComparisonAsync);
    }

    private static async Task<IResult> RunAnalysisAsync(
        HttpContext context, RecordingStore store, JobQueue jobs, string? recording)
    {
        var values = ReadQuery(context.Request.Query, AnalysisInputs.All, "recording");
        var uploads = await Upload.ReceiveFilesAsync(context);
        if ((recording is null) == (uploads.Count == 0))
        {
            throw new ValidationException("no-file", JobMessages.NoInput);
        }

        return recording is not null && !store.Contains(recording)
            ? Problems.CreateRecordingNotFound(recording)
            : CreateJobResult(
                context, jobs, store, recording is null ? [] : [recording], uploads, values,
                () => AnalysisInputs.ReadRequest(values, recording is null ? uploads : [store.GetPath(recording)]));
    }

    /// <summary>
    /// Each <c>group</c> is <c>LABEL=A,B</c>, where a member is a recording's id or an upload's number, with an
    /// optional range as in <c>2@10..40</c>. A field such as <c>pressure_unit.2</c> applies to that upload alone.
    /// </summary>
    private static async Task<IResult> RunComparisonAsync(HttpContext context, RecordingStore store, JobQueue jobs)
    {
        var query = context.Request.Query.ToLookup(field => field.Key.Contains('.'));
        var values = ReadQuery(query[false], AnalysisInputs.SharedInputs, Group.Name);
        var uploads = await Upload.ReceiveFilesAsync(context);
        var groups = ParseGroups(context.Request.Query[Group.Name]);
        List<string> ids =
        [
            .. groups.SelectMany(group => group.Members).Select(member => member.Source)
                .Where(source => FindUpload(source, uploads) is null),
        ];
        if (ids.Find(id => !store.Contains(id)) is { } missing)
        {
            return Problems.CreateRecordingNotFound(missing);
        }

        var fileValues = query[true].Select(field => ReadFileField(field.Key, field.Value, uploads))
            .ToLookup(field => field.Path, field => field.Value);
        return CreateJobResult(context, jobs, store, ids, uploads, values, () => new ComparisonRequest(
            [.. groups.Select(group => group with { Members = [.. group.Members.Select(ResolveMember)] })],
            AnalysisInputs.ReadParameters(values)));

        ComparisonMember ResolveMember(ComparisonMember member) => FindUpload(member.Source, uploads) is { } path
            ? member with { Source = path, Parameters = AnalysisInputs.ReadFileParameters(fileValues[path]) }
            : member with { Source = store.GetPath(member.Source) };
    }

    private static string? FindUpload(string number, List<string> uploads) =>
        int.TryParse(number, out var position) ? uploads.ElementAtOrDefault(position - 1) : null;

    private static List<ComparisonGroup> ParseGroups(StringValues texts)
    {
        List<ComparisonGroup> groups = [];
        foreach (var text in texts)
        {
            if (text?.Split('=', 2) is not [var label, var members] || label.Any(char.IsControl)
                || label.Trim().Length is 0 or > AnalysisInputs.MaxLabelLength)
            {
                throw Group.CreateError("not-a-group", ComparisonMessages.NotAGroup(AnalysisInputs.MaxLabelLength));
            }

            groups.Add(groups.Exists(group => group.Label == label.Trim())
                ? throw Group.CreateError("group-twice", ComparisonMessages.GroupTwice(label.Trim()))
                : new(label.Trim(), [.. members.Split(',').Select(ComparisonMember.Parse)]));
        }

        return groups.Count is >= 2 and <= AnalysisInputs.MaxConditionCount ? groups : throw Group.CreateError(
            "group-count",
            ComparisonMessages.GroupCount(AnalysisInputs.MaxConditionCount, groups.Count).With("least", 2));
    }

    private static JobResult CreateJobResult(
        HttpContext context, JobQueue jobs, RecordingStore store, List<string> ids, List<string> uploads,
        InputValues values, Func<ReportRequest> createRequest)
    {
        List<RecordingSummary> recordings = [.. ids.Distinct().Select(store.ReadSummary)];
        var bytes = recordings.Sum(recording => recording.Bytes) + uploads.Sum(path => new FileInfo(path).Length);
        return new JobResult(async (client, output) =>
        {
            try
            {
                var job = new Job(createRequest(), context.GetMessageFormatter())
                {
                    View = values[View.Name]?.GetChoice<ReportView>(),
                    CsvDialect = context.Request.Query.GetCsvDialect(),
                    IsLong = bytes > Job.LongInputBytes,
                };
                await jobs.RunJobAsync(job, output.WriteChunk, client);
            }
            catch (ValidationException error)
            {
                throw recordings.Find(recording => !store.Contains(recording.Id)) is { Name: var name }
                    ? new ValidationException("recording-deleted", JobMessages.RecordingDeleted(name))
                    : new ValidationException(RequestErrors.RestateError(error.Error, uploads, recordings.ToDictionary(
                        recording => Path.GetFileName(store.GetPath(recording.Id)), recording => recording.Name)));
            }
        });
    }

    /// <param name="ownField">The field that the route reads itself.</param>
    private static InputValues ReadQuery(
        IEnumerable<KeyValuePair<string, StringValues>> query, InputDefinition[] inputs, string ownField) => new(
        query.Where(field => field.Key != ownField && field.Key != "locale")
            .Select(field => ReadField(field.Key, field.Value, [.. inputs, View], ownField)),
        InputMessages.ThisRoute);

    private static (string Path, InputValue Value) ReadFileField(
        string key, StringValues texts, List<string> uploads) =>
        key.Split('.') is [var name, var number] && FindUpload(number, uploads) is { } path
            ? (path, ReadField(name, texts, AnalysisInputs.FileInputs))
            : throw new InputValue(key, "").CreateError(
                "no-such-upload", JobMessages.NoSuchUpload(NameSuggester.TruncateText(key)));

    private static InputValue ReadField(
        string name, StringValues texts, InputDefinition[] inputs, params string[] otherNames)
    {
        var (value, known) = (new InputValue(name, $"{texts}"), inputs.Select(input => input.Name).Concat(otherNames));
        return !Array.Exists(inputs, input => input.Name == name)
            ? throw value.CreateError("unknown-field", JobMessages.UnknownOption(NameSuggester.TruncateText(name))
                .With("nearest", NameSuggester.FindNearest(name, known)).With("known", known)
                + NameSuggester.GetHint(name, known))
            : texts is [{ Length: > 0 and <= MaxValueLength }] && !value.Text.Any(char.IsControl) ? value
            : throw value.CreateError("wrong-value", JobMessages.OneValue(value.Origin, MaxValueLength));
    }
}

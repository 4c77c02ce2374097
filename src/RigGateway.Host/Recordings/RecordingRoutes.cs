using Microsoft.AspNetCore.Http.Extensions;
using RigGateway.Files.Recordings;
using RigGateway.Host.Http;

namespace RigGateway.Host.Recordings;

internal sealed record RecordingEnvelopes(
    string Id, MinMaxTrace Pressure, MinMaxTrace Flow, MinMaxTrace Model, List<ChannelEnvelope> Channels,
    double? FirstBeatT, bool? Simulated);

internal sealed record ChannelEnvelope(string Name, ChannelQuantity Quantity, string Unit, MinMaxTrace Trace);

internal static class RecordingRoutes
{
    private const int EventsPerPage = 2000;

    private static readonly NumberInput Page =
        new("page", "Which page of events", "", ApiLimits.RecordingsEvents.Page.Range) { IsInteger = true };

    private static readonly NumberInput From = new(
        "from", "Where the envelope starts", "s", 0, -RecordingSchema.MaxSeconds, 2 * RecordingSchema.MaxSeconds);

    private static readonly NumberInput To = From with { Name = "to", Description = "Where it ends" };

    private static readonly NumberInput Slices =
        new("slices", "How many parts it has", "", ApiLimits.RecordingsEnvelope.Slices.Range) { IsInteger = true };

    public static IResult DeleteRecording(string id, RecordingStore store) => RunIfNotRecording(id, store, () =>
    {
        try
        {
            store.DeleteRecording(id);
            return Results.NoContent();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new LocalizedIOException(
                RecordingMessages.NotWritable(store.DirectoryPath, error.Message.TrimEnd('.')), error);
        }
    });

    /// <summary>
    /// Every mark and fault is on the first page. The other events, of which the reflex alone writes three a second,
    /// are paginated, with a link to the next.
    /// </summary>
    /// <param name="kind">The kinds to include, or none for all.</param>
    public static List<RigEvent> GetEvents(string id, RecordingStore store, string[] kind, HttpContext context)
    {
        using var file = store.Open(id);
        var page = (int)context.Request.Query.GetNumber(Page);
        var (events, total, paged) = (new List<RigEvent>(), 0, 0);
        foreach (var item in file.Events.Where(item => kind is [] || kind.Contains(item.Kind)))
        {
            total++;
            if (page == (item.Kind is RigEvent.Mark or RigEvent.Fault ? 1 : 1 + paged++ / EventsPerPage))
            {
                events.Add(item with { T = Math.Round(item.T, 3) });
            }
        }

        context.Response.Headers["X-Total-Count"] = $"{total}";
        if (paged > page * EventsPerPage)
        {
            var next = new QueryBuilder { { "kind", kind }, { Page.Name, $"{page + 1}" } };
            context.Response.Headers.Link = $"<{context.Request.Path}{next}>; rel=\"next\"";
        }

        return [.. events.OrderBy(item => item.T)];
    }

    public static RecordingEnvelopes GetEnvelopes(string id, RecordingStore store, HttpRequest request)
    {
        using var file = store.Open(id);
        var (from, slices) = (request.Query.GetNumber(From), (int)request.Query.GetNumber(Slices));
        var end = request.Query.GetOptionalNumber(To) ?? Math.Max(file.Seconds, 0.01);
        if (end <= from)
        {
            throw From.CreateError("from-not-before-to", RecordingMessages.EmptyRange(from, end));
        }

        MinMaxTrace CreateTrace(string channel) => MinMaxTrace.FromRecording(file, channel, from, end, slices);
        return new RecordingEnvelopes(
            id, CreateTrace(Channel.Pressure), CreateTrace(Channel.Flow), CreateTrace(Channel.Model),
            [
                .. file.ExtraChannels.Select(channel =>
                    new ChannelEnvelope(channel.Name, channel.Quantity, channel.Unit, CreateTrace(channel.Name))),
            ],
            file.ReadCells("beats", ["t"]).FirstOrDefault()?[0] as double?, file.Summary.Simulated);
    }

    public static IResult RunIfNotRecording(
        string id, RecordingStore store, Func<IResult> action) => store.IsBeingWritten(id)
        ? new ProblemResult(StatusCodes.Status409Conflict, RecordingMessages.StillRunning)
        : action();
}

using RigGateway.Files.Exports;
using RigGateway.Files.Recordings;
using RigGateway.Host.Http;
using RigGateway.Rig.Recordings;

namespace RigGateway.Host.Recordings;

internal static class RecordingEndpoints
{
    public static void MapRecordings(this IEndpointRouteBuilder api)
    {
        api.MapGet("/recent/csv", RecordingDownloads.ExportRecentAsync).LimitDownloads();

        var recordings = api.MapGroup("/recordings").AddEndpointFilter(WaitForRecorderAsync);
        var list = new RecordingListReader(api.ServiceProvider.GetRequiredService<RecordingStore>());

        // A stream is sent in chunks, whereas a byte array would be copied for each client.
        recordings.MapGet("", async (HttpRequest request) => Results.Stream(
            new MemoryStream(await list.ReadJsonAsync(request.HttpContext.GetMessageFormatter())),
            "application/json; charset=utf-8"));

        // The first listing opens every recording, so it runs at startup to warm the cache.
        api.ServiceProvider.GetRequiredService<IHostApplicationLifetime>().ApplicationStarted
            .Register(() => _ = list.ReadJsonAsync(MessageFormatter.Default));

        var recording = recordings.MapGroup("/{id}").AddEndpointFilter(RequireRecordingAsync);
        recording.MapGet("", (string id, RecordingStore store) => store.ReadSummary(id)).LimitCompute();
        recording.MapPatch("", RecordingEdits.UpdateRecording)
            .RequireInstructor();
        recording.MapDelete("", RecordingRoutes.DeleteRecording).RequireInstructor();
        recording.MapPatch("/marks/{mark:long}", RecordingEdits.RenameMark).RequireInstructor();
        recording.MapDelete("/marks/{mark:long}", RecordingEdits.RemoveMark).RequireInstructor();
        recording.MapSteps();
        recording.MapGet("/events", RecordingRoutes.GetEvents).LimitCompute();
        recording.MapGet("/envelope", RecordingRoutes.GetEnvelopes).LimitCompute();
        recording.MapGet("/sqlite", RecordingDownloads.DownloadDatabase).LimitDownloads();
        foreach (var format in ExportFormat.All)
        {
            recording.MapGet($"/{format.Name}", (string id, RecordingStore store, HttpContext context) =>
                RecordingDownloads.ExportRecordingAsync(id, format, store, context)).LimitDownloads();
        }
    }

    /// <summary>A request sent right after a command's reply must see that command's effect.</summary>
    private static async ValueTask<object?> WaitForRecorderAsync(
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next)
    {
        await call.HttpContext.RequestServices.GetRequiredService<Recorder>().WaitUntilSavedAsync();
        return await next(call);
    }

    private static async ValueTask<object?> RequireRecordingAsync(
        EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        var id = $"{call.HttpContext.GetRouteValue("id")}";
        return call.HttpContext.RequestServices.GetRequiredService<RecordingStore>().Contains(id)
            ? await next(call)
            : Problems.CreateRecordingNotFound(id);
    }
}

using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;
using RigGateway.Files.Exports;
using RigGateway.Files.Recordings;
using RigGateway.Host.Http;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Recordings;

/// <summary>
/// Exports over HTTP. They are streamed with back-pressure, and cancelled when the client disconnects.
/// </summary>
internal static class RecordingDownloads
{
    private static readonly NumberInput Seconds = new(
        "seconds", "How far back to go", "s", ApiLimits.RecentCsv.Seconds.Range);

    private static readonly NumberInput Until =
        new("until", "The end, on the gateway's clock", "s", ApiLimits.RecentCsv.Until.Range);

    public static Task ExportRecordingAsync(
        string id, ExportFormat format, RecordingStore store, HttpContext context) =>
        RunOnDedicatedThreadAsync(() =>
        {
            var options = new ExportOptions(
                _ => context.RequestAborted.ThrowIfCancellationRequested(), context.Request.Query.GetCsvDialect(),
                context.GetMessageFormatter());
            using var file = store.Open(id);
            file.CheckIntegrity();
            var output = BeginAttachment(context, format, format.GetFileName(file.Summary));
            format.Write(file, output, options);
        });

    public static Task ExportRecentAsync(RecentHistory history, RigBus bus, HttpContext context) =>
        RunOnDedicatedThreadAsync(() =>
        {
            var (seconds, form) = (context.Request.Query.GetNumber(Seconds), context.Request.Query.GetCsvDialect());
            var until = context.Request.Query.GetOptionalNumber(Until) ?? double.PositiveInfinity;
            var info = bus.GetLatest<InfoMessage>()!;
            var output = BeginAttachment(context, ExportFormat.Csv, $"{info.Id}-last-{seconds:0.###}-s.csv");
            var metadata = new ExportMetadata(
                info.Channels, info.Source == RigSource.Replay, bus.GetLatest<TwinMessage>()?.RestingFloorMmHg);
            CsvExport.WriteSamples(
                history.GetRows(info, seconds, until), output,
                _ => context.RequestAborted.ThrowIfCancellationRequested(), form, metadata);
        });

    /// <summary>The raw file, even if it is unreadable here: another tool may be able to recover it.</summary>
    public static IResult DownloadDatabase(string id, RecordingStore store) => RecordingRoutes.RunIfNotRecording(
        id, store, () =>
        {
            store.SealRecording(id);
            var summary = store.ReadSummary(id);
            return summary.State != RecordingState.Unreadable && store.HasLog(id)
                ? new ProblemResult(StatusCodes.Status409Conflict, RecordingMessages.LogNotMerged)
                : Results.File(
                    store.GetPath(id), "application/vnd.sqlite3",
                    Labels.CreateFileName(summary.Name, id) + RecordingStore.Extension);
        });

    private static Stream BeginAttachment(HttpContext context, ExportFormat format, string fileName)
    {
        var disposition = new ContentDispositionHeaderValue("attachment");
        disposition.SetHttpFileName(fileName);
        context.Response.Headers.ContentDisposition = disposition.ToString();
        context.Response.ContentType = format.ContentType;
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return context.Response.Body;
    }

    // SQLite blocks, and so does a slow client: neither may hold one of the threads that serve the live stream.
    private static Task RunOnDedicatedThreadAsync(Action write) =>
        Task.Factory.StartNew(write, TaskCreationOptions.LongRunning);
}

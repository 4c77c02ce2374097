using Microsoft.AspNetCore.Http.Features;
using RigGateway.Files.Backups;
using RigGateway.Files.Classes;
using RigGateway.Host.Http;
using RigGateway.Host.Settings;
using RigGateway.Rig;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Backups;

/// <summary>Backup and restore over HTTP. Each may take minutes, so it runs on a dedicated thread.</summary>
internal static class BackupRoutes
{
    private const int FreeSpaceCheckIntervalBytes = 4 << 20;

    public static void MapBackups(this IEndpointRouteBuilder api)
    {
        api.MapGet("/backup", DownloadBackupAsync).RequireInstructorOverTls();
        api.MapPost("/restore", RestoreBackupAsync).RequireInstructorOverTls();
    }

    private static Task<IResult> DownloadBackupAsync(
        GatewaySettings settings, Pipeline rig, HttpContext context) => RunExclusiveAsync(context, async () =>
    {
        await rig.Recorder.WaitUntilSavedAsync();
        return await RunOnDedicatedThreadAsync(() =>
        {
            using var backup = new BackupWriter(settings.DataDirectory);
            var now = context.RequestServices.GetRequiredService<TimeProvider>().GetUtcNow().UtcDateTime;
            context.Response.ContentType = "application/zip";
            context.Response.Headers.CacheControl = "no-store";
            context.Response.Headers.ContentDisposition =
                $"attachment; filename=\"{BackupCommands.GetFileName(settings.Id, now)}\"";
            context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
            backup.WriteZip(
                context.Response.Body, settings.Id, now, _ => context.RequestAborted.ThrowIfCancellationRequested());
            return Results.Empty;
        });
    });

    private static Task<IResult> RestoreBackupAsync(
        GatewaySettings settings, Pipeline rig, ClassStore classes,
        HttpContext context) => RunExclusiveAsync(context, async () =>
    {
        var input = context.Request.Query.ToInputValues();
        var choice = input["calibration"]?.GetChoice<CalibrationConflictPolicy>() ?? CalibrationConflictPolicy.Ask;
        input.ThrowIfUnknownFields();
        var upload = await OpenUploadAsync(context);
        await rig.Recorder.WaitUntilSavedAsync();
        return await RunOnDedicatedThreadAsync(() =>
        {
            using var work = new WorkDirectory(settings.DataDirectory);
            SaveUpload(upload, work, context);
            using var operation = new RestoreOperation(settings.DataDirectory, work, classes);
            var result = operation.RestoreFiles(
                work[nameof(upload)], choice, _ => context.RequestAborted.ThrowIfCancellationRequested());
            return new LocalizedJsonResult(ApplyToRunningRig(operation, result, rig));
        });
    });

    /// <summary>Makes the running rig, and every open page, reload the restored files.</summary>
    private static RestoreResult ApplyToRunningRig(RestoreOperation operation, RestoreResult result, Pipeline rig)
    {
        rig.Recordings.RecoverRecordings();
        rig.Recordings.Revision.Increment();
        rig.Protocols.MigrateFiles();
        rig.PracticeRevision.Increment();
        foreach (var (channel, stored) in operation.Calibrations)
        {
            rig.Calibrator.RestoreCalibration(channel, stored);
        }

        var deferredNotice = new Warning("calibration-waits", WarningLevel.Notice, BackupMessages.CalibrationDeferred);
        return operation.Calibrations.Count > 0 && rig.Bus.GetLatest<InfoMessage>()!.Source == RigSource.Rig
            && rig.Bus.GetLatest<PacingMessage>()!.State == PacingState.Running
            ? result with { Notes = [.. result.Notes, deferredNotice] }
            : result;
    }

    /// <summary>The body itself, or the first file of a form.</summary>
    private static async Task<Stream> OpenUploadAsync(HttpContext context)
    {
        var request = context.Request;
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = Manifest.MaxBytes;
        if (request.ContentLength > Manifest.MaxBytes)
        {
            throw BackupReader.CreateTooLargeError(BackupMessages.TheUpload);
        }

        return Multipart.CreateReader(request) is { } form
            ? (await Multipart.ReadUploadAsync(() => form.ReadNextSectionAsync(context.RequestAborted)))?.Body
            ?? Stream.Null
            : request.Body;
    }

    private static void SaveUpload(Stream upload, WorkDirectory work, HttpContext context)
    {
        work.EnsureFreeSpace(context.Request.ContentLength ?? 0);
        using var file = File.Create(work[nameof(upload)]);
        var buffer = new byte[1 << 16];
        for (long next = 0; ReadChunk() is > 0 and var count; file.Write(buffer, 0, count))
        {
            if (file.Position >= next)
            {
                next += FreeSpaceCheckIntervalBytes;
                file.Flush(flushToDisk: true);
                work.EnsureFreeSpace(count);
            }
        }

        int ReadChunk() => Multipart.ReadUploadAsync(() => upload.ReadAsync(buffer, context.RequestAborted).AsTask())
            .GetAwaiter().GetResult();
    }

    private static async Task<IResult> RunExclusiveAsync(HttpContext context, Func<Task<IResult>> work)
    {
        // A backup must not see half of a restore.
        var operationLock = context.RequestServices.GetRequiredKeyedService<SemaphoreSlim>(typeof(BackupRoutes));

        // The previous operation may have sent its response, and still be cleaning up.
        if (!await operationLock.WaitAsync(TimeSpan.FromSeconds(5)))
        {
            return Problems.FromValidationError(
                new ValidationError("backup-busy", BackupMessages.Busy), StatusCodes.Status409Conflict);
        }

        try
        {
            return await work();
        }
        catch (ValidationException error) when (GetStatusCode(error.Error) is { } status)
        {
            return Problems.FromValidationError(error.Error, status);
        }
        finally
        {
            operationLock.Release();
        }
    }

    private static int? GetStatusCode(ValidationError validationError) => validationError.Code switch
    {
        "calibration-differs" => StatusCodes.Status409Conflict,
        "backup-too-large" => StatusCodes.Status413PayloadTooLarge,
        "no-room" => StatusCodes.Status507InsufficientStorage,
        _ => null,
    };

    private static Task<IResult> RunOnDedicatedThreadAsync(Func<IResult> work) =>
        Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);
}

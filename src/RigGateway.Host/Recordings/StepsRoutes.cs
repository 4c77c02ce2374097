using RigGateway.Files.Exports;
using RigGateway.Files.Recordings;
using RigGateway.Files.Writers;
using RigGateway.Host.Http;
using RigGateway.Host.Jobs;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Recordings;

internal static class StepsRoutes
{
    public static void MapSteps(this IEndpointRouteBuilder recording)
    {
        var steps = recording.MapGroup("/steps");
        steps.MapGet("", ReadTable).LimitCompute();
        MapTable(ExportFormat.Csv, CsvWriter.WriteTable);
        MapTable(ExportFormat.Xlsx, (table, output, _, formatter) => Workbook.WriteTables([table], output, formatter));
        MapFigure("svg", "image/svg+xml");
        MapFigure("png", "image/png");

        void MapTable(ExportFormat format, Action<OutputTable, Stream, CsvDialect, MessageFormatter> write) =>
            steps.MapGet($"/{format.Name}", (string id, RecordingStore store, HttpContext context) =>
            {
                var table = ReadTable(id, store);
                using var bytes = new MemoryStream();
                var formatter = context.GetMessageFormatter();
                write(StepsExport.CreateTable(table), bytes, context.Request.Query.GetCsvDialect(), formatter);
                var name = GetFileName(formatter.Format(table.Name), id, "steps", format.Name);
                return Results.File(bytes.ToArray(), format.ContentType, name);
            }).LimitCompute();

        void MapFigure(string format, string contentType) => steps.MapGet(
            $"/{format}", async (string id, RecordingStore store, JobQueue jobs, HttpContext context) =>
            {
                var input = context.Request.Query.ToInputValues();
                var (quantity, name) = ParseQuantity(input, id, store);
                input.ThrowIfUnknownFields();
                var figure = await DrawFigureAsync(new(store.GetPath(id), quantity.Key), format, jobs, context);
                return Results.File(figure, contentType, GetFileName(name, id, quantity.Key, format));
            }).LimitDownloads();
    }

    private static StepTable ReadTable(string id, RecordingStore store)
    {
        using var file = store.Open(id);
        return StepTable.FromRecording(file);
    }

    private static (StepQuantity Quantity, string Name) ParseQuantity(
        InputValues input, string id, RecordingStore store)
    {
        using var file = store.Open(id);
        var quantity = input[StepsCommand.Quantity.Name]?.GetChoice(StepQuantity.CreateAll(file), choice => choice.Key);
        return (quantity ?? StepQuantity.MeanPressure, file.Summary.Name);
    }

    private static string GetFileName(string name, string id, string part, string format) =>
        $"{Labels.CreateFileName(name, id)}-{part}.{format}";

    /// <summary>Drawing is a job, so that its native library never runs in the process that guards the pump.</summary>
    private static async Task<byte[]> DrawFigureAsync(
        StepsRequest request, string format, JobQueue jobs, HttpContext context)
    {
        var directory = Directory.CreateTempSubdirectory("rig-gateway-");
        try
        {
            var path = Path.Combine(directory.FullName, $"figure.{format}");
            var job = new Job(request, context.GetMessageFormatter())
            {
                PlotPath = path,
                IsLong = new FileInfo(request.Path).Length > Job.LongInputBytes,
            };
            await jobs.RunJobAsync(job, _ => { }, JobClient.FromContext(context));
            return File.Exists(path)
                ? await File.ReadAllBytesAsync(path, context.RequestAborted)
                : throw new ValidationException("nothing-to-draw", ReportMessages.NoStepHas(request.Quantity));
        }
        finally
        {
            directory.Delete(recursive: true);
        }
    }
}

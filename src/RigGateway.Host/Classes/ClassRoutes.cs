using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using RigGateway.Files.Classes;
using RigGateway.Files.Exports;
using RigGateway.Files.Writers;
using RigGateway.Host.Http;
using RigGateway.Host.Practice;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Classes;

/// <summary>Students use <c>/class</c>, with their code in the body. Only the key opens <c>/classes</c>.</summary>
internal static class ClassRoutes
{
    private const int MaxChangeBytes = 1 << 20;

    public static void MapClasses(this IEndpointRouteBuilder api)
    {
        var classService = api.ServiceProvider.GetRequiredService<ClassService>();
        var store = api.ServiceProvider.GetRequiredService<ClassStore>();
        MapStudents(api.MapGroup("/class").RequireViewer().AddEndpointFilter(RequestBodyBuffer.BufferRequestAsync)
            .LimitCompute(), classService);
        MapInstructor(api.MapGroup("/classes").RequireInstructorOverTls().LimitCompute(), classService, store);
    }

    private static void MapStudents(RouteGroupBuilder routes, ClassService classService)
    {
        routes.MapGet("", () =>
            new OpenClassInfo(
                classService.FindOpenClass() is { } stored ? ClassSummary.FromStoredClass(stored) : null));
        routes.MapPost(
            "/join", (HttpRequest request) => classService.JoinClass(ReadBody<StudentNameRequest>(request).Name));
        routes.MapPost("/practice", (HttpRequest request) =>
            classService.GetStudentExercise(ReadBody<SyncRequest>(request).Code, request.GetLanguage()));
        routes.MapPost("/verdicts", (HttpRequest request, PracticeFile file) =>
        {
            var (body, language) = (ReadBody<VerdictRequest>(request), request.GetLanguage());
            var exercise = body.Code is null
                ? file.LoadExercise(language) with { Withheld = classService.IsKeyWithheld() }
                : classService.GetStudentExercise(body.Code, language);
            return Verdicts.FromWork(exercise, body.Work);
        }).LimitBody(MaxChangeBytes);
        routes.MapPost("/work", (HttpRequest request) =>
                ResponseSpool.CreateJsonResult(
                    classService.SyncWork(ReadBody<SyncRequest>(request)), request.HttpContext.Response))
            .LimitBody(MaxChangeBytes);
    }

    private static void MapInstructor(RouteGroupBuilder routes, ClassService classService, ClassStore store)
    {
        IResult WithClass(string id, Func<StoredClass, IResult> respond) =>
            store.FindClass(id) is { } found ? respond(found)
                : CreateNotFoundResult("unknown-class", ClassroomMessages.UnknownClass(NameSuggester.TruncateText(id)));

        IResult WithStudent(string id, string student, Func<StoredClass, StoredStudent, IResult> respond) => WithClass(
            id, storedClass => store.GetStudents(storedClass).Find(stored => stored.Id == student) is { } found
                ? respond(storedClass, found)
                : CreateNotFoundResult(
                    "unknown-student", ClassroomMessages.UnknownStudent(NameSuggester.TruncateText(student))));

        routes.MapGet("", () => store.GetClasses().ConvertAll(ClassSummary.FromStoredClass));
        routes.MapPost("", (JsonElement body, RigBus bus) =>
        {
            var (name, marked) = DeserializeElement<OpenClassRequest>(body);
            var rig = bus.GetLatest<InfoMessage>()!.Source == RigSource.Demo ? "demo" : "rig";
            return ClassSummary.FromStoredClass(classService.CreateClass(name, marked, rig));
        });
        routes.MapGet("/{id}", (string id, HttpRequest request) => WithClass(id, stored => new LocalizedJsonResult(
            classService.CreateGradebook(stored, request.GetLanguage()).CreateOverview(
                classService.Texts.DiffersFromGateway(stored)))));
        routes.MapPatch("/{id}", (string id, JsonElement body) =>
            WithClass(id, stored => ApplyChange(
                () => classService.SetClassState(stored, DeserializeElement<ClassStateRequest>(body).State))));
        routes.MapDelete(
            "/{id}", (string id) => WithClass(id, stored => ApplyChange(() => classService.DeleteClass(stored))));
        routes.MapGet("/{id}/text-change", (string id) =>
            WithClass(id, stored => new LocalizedJsonResult(classService.Texts.PreviewChange(stored))));
        routes.MapPost("/{id}/text-change", (string id, JsonElement body) => WithClass(id, stored =>
            ApplyChange(() =>
                classService.Texts.ApplyChange(stored, DeserializeElement<TextChangeRequest>(body).Confirmation))));
        routes.MapGet("/{id}/marks.csv", (string id, HttpRequest request) => WithClass(id, stored =>
        {
            var (marks, form) = (classService.CreateGradebook(stored)
                .CreateMarksTable(MessageFormatter.Default, [.. request.Query["omit"]]), request.Query.GetCsvDialect());
            return CreateDownloadResult(
                request, "marks.csv", "text/csv", output => CsvWriter.WriteTable(marks, output, form));
        })).LimitDownloads();
        routes.MapGet("/{id}/marks.xlsx", (string id, HttpRequest request) => WithClass(id, stored =>
        {
            var sheets = classService.CreateGradebook(stored, request.GetLanguage()).CreateWorksheets(
                request.HttpContext.GetMessageFormatter());
            return CreateDownloadResult(
                request, "marks.xlsx", ExportFormat.Xlsx.ContentType, output => Workbook.WriteTables(sheets, output));
        })).LimitDownloads();

        const string OneStudent = "/{id}/students/{student}";
        routes.MapGet(OneStudent, (string id, string student, HttpRequest request) =>
            WithStudent(id, student, (storedClass, stored) =>
                ResponseSpool.CreateJsonResult(
                    classService.GetReport(storedClass, stored, request.GetLanguage()), request.HttpContext.Response)));
        routes.MapPatch(OneStudent, (string id, string student, JsonElement body) =>
        {
            var (question, points, revision) = DeserializeElement<AwardPointsRequest>(body);
            return WithStudent(id, student, (storedClass, stored) =>
                ApplyChange(() => classService.AwardPoints(storedClass, stored, question, points, revision)));
        });
        routes.MapPut($"{OneStudent}/name", (string id, string student, JsonElement body) =>
            WithStudent(id, student, (storedClass, stored) => ApplyChange(() =>
                classService.RenameStudent(storedClass, stored, DeserializeElement<StudentNameRequest>(body).Name))));
        routes.MapDelete(OneStudent, (string id, string student) =>
            WithStudent(id, student, (_, stored) => ApplyChange(() => store.DeleteClass(stored))));
    }

    private static T DeserializeElement<T>(JsonElement body) =>
        DeserializeOrThrow(() => body.Deserialize(ClassJsonContext.RequestCodec.GetTypeInfo<T>()));

    /// <summary>Parses the body that <see cref="RequestBodyBuffer.BufferRequestAsync"/> has buffered.</summary>
    private static T ReadBody<T>(HttpRequest request) => request.HasJsonContentType()
        ? DeserializeOrThrow(
            () => JsonSerializer.Deserialize(request.Body, ClassJsonContext.RequestCodec.GetTypeInfo<T>()))
        : throw new ProblemException(StatusCodes.Status415UnsupportedMediaType, HttpMessages.JsonRequired);

    private static T DeserializeOrThrow<T>(Func<T?> parse)
    {
        try
        {
            return parse() ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            var jsonPath = NameSuggester.TruncateText(error.Path ?? "$");
            throw new ValidationException("bad-body", ClassroomMessages.InvalidBody(jsonPath));
        }
    }

    private static ProblemResult CreateNotFoundResult(string code, Message message) =>
        Problems.FromValidationError(new(code, message), StatusCodes.Status404NotFound);

    private static IResult ApplyChange(Action change)
    {
        change();
        return Results.NoContent();
    }

    /// <summary>Streams the file from a thread of its own, after the request's compute lease has ended.</summary>
    private static IResult CreateDownloadResult(HttpRequest request, string name, string type, Action<Stream> write)
    {
        var context = request.HttpContext;
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return Results.Stream(
            output => Task.Factory.StartNew(() => write(output), TaskCreationOptions.LongRunning), type, name);
    }
}

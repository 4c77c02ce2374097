using System.Text.Json.Serialization;
using RigGateway.Host.Http;
using RigGateway.Models.Windkessels;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Practice;

internal static class PracticeRoutes
{
    /// <param name="isKeyWithheld">Whether a marked class still waits for its answers.</param>
    public static void MapPractice(this IEndpointRouteBuilder api, Func<bool> isKeyWithheld)
    {
        var file = api.ServiceProvider.GetRequiredService<PracticeFile>();

        api.MapGet("/practice", (HttpRequest request) =>
        {
            var exercise = file.LoadExercise(request.GetLanguage());
            return isKeyWithheld() ? exercise.WithIds(_ => "").WithoutKey() : exercise;
        }).LimitCompute();
        api.MapPost("/practice/shapes", (CapturedBeat beat) => new ShapeFits(CapturedBeats.FitShapes(beat)))
            .RequireViewer().LimitCompute();
        api.MapGet("/practice/capture", (HttpRequest request, RecentHistory history, RigBus bus) =>
            CapturedBeats.FromHistory(
                history, bus.GetLatest<InfoMessage>()!, request.Query.GetNumber(CapturedBeats.Seconds)))
            .LimitCompute();
        api.MapGet("/practice/steadiness", (HttpRequest request, RecentHistory history) => new Steadiness(
            CapturedBeats.FindBeatRun(history, request.Query.GetNumber(CapturedBeats.Seconds))?.IsSteady));
        api.MapGet("/practice/text", (HttpRequest request) =>
                Results.File(file.ReadBytes(request.GetLanguage()), "text/markdown", PracticeFile.Name))
            .RequireInstructorWhile(isKeyWithheld).LimitCompute();
        api.MapPut(
            "/practice/text", async (HttpRequest request, CancellationToken cancellationToken) =>
            {
                var text = new byte[PracticeFile.MaxBytes + 1];
                try
                {
                    file.ReplaceText(text[..await request.Body.ReadAtLeastAsync(
                        text, text.Length, throwOnEndOfStream: false, cancellationToken)]);
                    return Results.NoContent();
                }
                catch (BadHttpRequestException bad) when (bad.StatusCode == StatusCodes.Status413PayloadTooLarge)
                {
                    return Problems.FromValidationError(PracticeFile.TooLongError, bad.StatusCode);
                }
            }).RequireInstructor();
        api.MapDelete(
            "/practice/text", () =>
            {
                file.RestoreShippedText();
                return Results.NoContent();
            }).RequireInstructor();
    }
}

internal sealed record ShapeFits(IReadOnlyList<ShapeFit> Fits);

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Exercise))]
[JsonSerializable(typeof(CapturedBeat))]
[JsonSerializable(typeof(CapturedBeats))]
[JsonSerializable(typeof(ShapeFits))]
internal sealed partial class PracticeJsonContext : JsonSerializerContext;

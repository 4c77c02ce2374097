using RigGateway.Files.Tables;
using RigGateway.Host.Http;
using RigGateway.Rig.Protocols;

namespace RigGateway.Host.Protocols;

internal static class ProtocolRoutes
{
    public static void MapProtocols(this IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("/protocols");
        routes.MapGet("", ListProtocols).LimitCompute();
        routes.MapGet("/{id}", GetProtocol).LimitCompute();
        routes.MapPost("/preview", PreviewProtocol).RequireViewer().LimitCompute();
        routes.MapPost("/decode", (ProtocolTextBody body) => body).RequireViewer();
        routes.MapPut("/{id}", SaveProtocol).RequireInstructor().LimitCompute();
        routes.MapDelete("/{id}", DeleteProtocol).RequireInstructor();
    }

    private static List<ProtocolSummary> ListProtocols(ProtocolLibrary library) =>
        [.. library.ReloadFiles().Select(stored => new ProtocolSummary(stored))];

    private static IResult GetProtocol(string id, ProtocolLibrary library) =>
        FindProtocol(id, library) is { } stored ? new LocalizedJsonResult(new ProtocolPreview(stored))
            : CreateNotFoundResult(id);

    private static ProtocolPreview PreviewProtocol(ProtocolTextBody body, ProtocolLibrary library) =>
        new(new StoredProtocol("", body.Text, false, library.Parse(body.Text), null));

    private static ProtocolPreview SaveProtocol(string id, ProtocolTextBody body, ProtocolLibrary library) =>
        new(library.SaveProtocol(id, body.Text));

    private static IResult DeleteProtocol(string id, ProtocolLibrary library)
    {
        if (FindProtocol(id, library) is null)
        {
            return CreateNotFoundResult(id);
        }

        library.DeleteProtocol(id);
        return Results.NoContent();
    }

    private static StoredProtocol? FindProtocol(string id, ProtocolLibrary library) =>
        library.ReloadFiles().FirstOrDefault(stored => stored.Id == id);

    private static ProblemResult CreateNotFoundResult(string id) => Problems.CreateNotFound(
        ProtocolMessages.NoSuchId(NameSuggester.TruncateText(id)));

    /// <summary>It is read before the concurrency limiter, so that a slow sender blocks no other request.</summary>
    internal sealed record ProtocolTextBody(string Text)
    {
        public static async ValueTask<ProtocolTextBody?> BindAsync(HttpContext context)
        {
            using var bytes = new MemoryStream();
            await context.Request.Body.CopyToAsync(bytes, context.RequestAborted);
            return new ProtocolTextBody(TextFile.DecodeText(bytes.ToArray()));
        }
    }
}

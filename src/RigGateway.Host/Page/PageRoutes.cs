using System.IO.Compression;
using Microsoft.AspNetCore.StaticFiles;

namespace RigGateway.Host.Page;

/// <summary>Serves the web page, which the build embeds with its text files already gzipped.</summary>
internal static class PageRoutes
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self' data: blob:; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    /// <summary>
    /// Maps <c>/</c> and <c>/assets/…</c>. They hold no data and need no password: the page asks for it.
    /// </summary>
    public static void MapPage(this IEndpointRouteBuilder routes)
    {
        string[] methods = [HttpMethods.Get, HttpMethods.Head];
        routes.MapMethods("/", methods, (HttpContext http) => ServeFile(http, "index.html", "no-cache"))
            .AllowAnonymous();

        // An asset's name holds a hash of its content, so it never changes.
        routes.MapMethods(
                "/assets/{name}", methods,
                (HttpContext http, string name) => ServeFile(http, name, "public, max-age=31536000, immutable"))
            .AllowAnonymous();
    }

    private static IResult ServeFile(HttpContext http, string name, string caching)
    {
        var gzipped = OpenResource($"{name}.gz");
        if (!ContentTypes.TryGetContentType(name, out var contentType)
            || (gzipped ?? OpenResource(name)) is not { } content)
        {
            return Results.NotFound();
        }

        var headers = http.Response.Headers;
        headers.CacheControl = caching;
        headers.Vary = "Accept-Encoding";
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "no-referrer";
        if (gzipped is not null && IsGzipAccepted(http.Request))
        {
            headers.ContentEncoding = "gzip";
        }
        else if (gzipped is not null)
        {
            content = new GZipStream(gzipped, CompressionMode.Decompress);
        }

        return Results.Stream(content, contentType);
    }

    private static Stream? OpenResource(string name) =>
        typeof(PageRoutes).Assembly.GetManifestResourceStream($"page/{name}");

    private static bool IsGzipAccepted(HttpRequest request) =>
        request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0);
}

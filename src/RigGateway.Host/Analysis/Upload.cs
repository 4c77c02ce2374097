using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using RigGateway.Files.Tables;
using RigGateway.Host.Http;

namespace RigGateway.Host.Analysis;

/// <summary>The files of a multipart request, stored in a temporary directory until the request ends.</summary>
internal sealed class Upload : IDisposable
{
    private const int MaxFileCount = 60;
    private const int MaxNameLength = 60;

    // A Pi's temporary directory may be in memory, so this limit applies to all queued uploads together.
    private const long MaxTotalBytes = 4 * FileLimits.MaxUploadBytes;
    private static long TotalBytes;

    private readonly DirectoryInfo _directory = Directory.CreateTempSubdirectory("rig-upload-");
    private long _bytes;

    /// <summary>Returns the paths in the order of the parts, or none if the request has no body.</summary>
    public static async Task<List<string>> ReceiveFilesAsync(HttpContext context)
    {
        var request = context.Request;
        if (context.Features.Get<IHttpRequestBodyDetectionFeature>()?.CanHaveBody != true)
        {
            return [];
        }

        var parts = Multipart.CreateReader(request)
            ?? throw new ValidationException("not-multipart", JobMessages.NotMultipart);

        // The limit is enforced here and not by Kestrel, so that the error can give advice.
        context.Features.Get<IHttpMaxRequestBodySizeFeature>()!.MaxRequestBodySize = 2 * FileLimits.MaxUploadBytes;
        var upload = request.ContentLength > FileLimits.MaxUploadBytes ? throw CreateTooLargeError() : new Upload();
        context.Response.RegisterForDispose(upload);
        List<string> paths = [];
        while (await Multipart.ReadUploadAsync(() => parts.ReadNextSectionAsync(context.RequestAborted)) is { } part)
        {
            paths.Add(paths.Count < MaxFileCount
                ? await upload.SaveFileAsync(part, paths.Count, context.RequestAborted)
                : throw new ValidationException("too-many-files", JobMessages.TooManyFiles(MaxFileCount)));
        }

        return paths;
    }

    public void Dispose()
    {
        Interlocked.Add(ref TotalBytes, -_bytes);
        _directory.Delete(recursive: true);
    }

    private async Task<string> SaveFileAsync(MultipartSection part, int index, CancellationToken cancellation)
    {
        var name = part.AsFileSection()?.FileName ?? throw new ValidationException("not-a-file", JobMessages.NotAFile);
        var path = Path.Combine(_directory.CreateSubdirectory($"{index}").FullName, SanitizeName(name));
        await using var file = File.Create(path);
        var buffer = new byte[1 << 16];
        while (await Multipart.ReadUploadAsync(
            () => part.Body.ReadAsync(buffer, cancellation).AsTask()) is > 0 and var count)
        {
            _bytes += count;
            if (Interlocked.Add(ref TotalBytes, count) > MaxTotalBytes || _bytes > FileLimits.MaxUploadBytes)
            {
                throw _bytes > FileLimits.MaxUploadBytes
                    ? CreateTooLargeError()
                    : new ProblemException(StatusCodes.Status429TooManyRequests, JobMessages.TooManyUploads);
            }

            await file.WriteAsync(buffer.AsMemory(0, count), cancellation);
        }

        return path;
    }

    /// <summary>Returns a file name that holds no directory separator and no list separator.</summary>
    private static string SanitizeName(string name) =>
        string.Concat(name.Split('/', '\\')[^1].TakeLast(MaxNameLength)
            .Select(character => char.IsLetterOrDigit(character) || character is '.' or '-' or ' ' or '(' or ')'
                ? character : '_'))
            .Trim('.', ' ')
            is { Length: > 0 } sanitized ? sanitized : "upload";

    private static ProblemException CreateTooLargeError() => new(
        StatusCodes.Status413PayloadTooLarge, JobMessages.UploadTooLarge(FileLimits.MaxUploadBytes / 1_000_000));
}

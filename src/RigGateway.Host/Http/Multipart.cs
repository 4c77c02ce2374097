using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace RigGateway.Host.Http;

/// <summary>Reads an upload as it arrives, so that none of it need be held in memory.</summary>
internal static class Multipart
{
    /// <summary>Null if the body is not multipart.</summary>
    public static MultipartReader? CreateReader(HttpRequest request) =>
        request.GetTypedHeaders().ContentType?.Boundary is { Length: > 0 and <= 72 } boundary
            ? new MultipartReader(HeaderUtilities.RemoveQuotes(boundary).ToString(), request.Body)
            : null;

    /// <exception cref="ValidationException">The upload is damaged or truncated.</exception>
    public static async Task<T> ReadUploadAsync<T>(Func<Task<T>> read)
    {
        try
        {
            return await read();
        }
        catch (Exception error) when (error is InvalidDataException or IOException and not BadHttpRequestException)
        {
            throw new ValidationException("upload-damaged", HttpMessages.UploadDamaged);
        }
    }
}

using Microsoft.AspNetCore.WebUtilities;

using RigGateway.Host.Scheduling;

namespace RigGateway.Host.Http;

/// <summary>
/// Holds a response body between the work that makes it and a client that may read slowly. Only a small body stays in
/// the heap; a larger one goes to a temporary file.
/// </summary>
internal sealed class ResponseSpool : IDisposable
{
    private const int MemoryThresholdBytes = 256 * 1024;

    // The temporary directory may be in memory, so all spools together have a limit.
    private const long MaxTotalBytes = 200_000_000;
    private static long TotalBytes;

    private readonly FileBufferingWriteStream _buffer = new(MemoryThresholdBytes);
    private long _countedBytes;

    /// <summary>Serializes now, so that <paramref name="value"/> can be collected while the client reads.</summary>
    public static IResult CreateJsonResult(object value, HttpResponse response)
    {
        var spool = new ResponseSpool();
        response.RegisterForDispose(spool);
        var context = response.HttpContext;
        context.RequestServices.GetRequiredService<JsonCodec>()
            .SerializeInChunks(value, spool.WriteChunk, context.GetMessageFormatter());
        return Results.Stream(
            body => spool.CopyToAsync(body, context.RequestAborted), "application/json; charset=utf-8");
    }

    /// <exception cref="TooManyRequestsException">Too many bytes are waiting for their clients.</exception>
    public void WriteChunk(ReadOnlySpan<byte> bytes)
    {
        _buffer.Write(bytes);
        _countedBytes += bytes.Length;
        if (Interlocked.Add(ref TotalBytes, bytes.Length) > MaxTotalBytes)
        {
            throw new TooManyRequestsException(HttpMessages.TooManyRequests);
        }
    }

    /// <summary>Empties the spool, so it can be called once.</summary>
    public Task CopyToAsync(Stream destination, CancellationToken cancellationToken) =>
        _buffer.DrainBufferAsync(destination, cancellationToken);

    public void Dispose()
    {
        Interlocked.Add(ref TotalBytes, -Interlocked.Exchange(ref _countedBytes, 0));
        _buffer.Dispose();
    }
}

using System.Buffers.Binary;
using System.Buffers.Text;
using System.Security.Cryptography;

namespace RigGateway.Host.Access;

/// <summary>
/// Issues the nonces of HTTP Digest authentication, and accepts each pair of nonce and nonce count once. A nonce is its
/// issue time with a MAC, so issuing stores nothing, and no nonce outlives the process. It is thread-safe.
/// </summary>
internal sealed class NonceRegistry(TimeProvider time)
{
    public const int Capacity = 4096;
    public static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(5);

    private const int PayloadBytes = 16, MacBytes = 16;

    private readonly byte[] _macKey = RandomNumberGenerator.GetBytes(32);
    private readonly Lock _lock = new();
    private readonly HashSet<(UInt128 Payload, uint Count)> _used = [];
    private readonly PriorityQueue<(UInt128 Payload, uint Count), long> _usedByIssueTime = new();

    // A nonce that was issued at or before this timestamp may have had a use evicted, so it is no longer accepted.
    private long _evictedUntil = long.MinValue;

    public string IssueNonce()
    {
        Span<byte> payload = stackalloc byte[PayloadBytes];
        BinaryPrimitives.WriteInt64BigEndian(payload, time.GetTimestamp());
        RandomNumberGenerator.Fill(payload[sizeof(long)..]);
        return Base64Url.EncodeToString([.. payload, .. ComputeMac(payload)]);
    }

    /// <summary>Whether this process issued the nonce, within <see cref="Lifetime"/>.</summary>
    public bool IsFresh(string nonce) => ReadFreshPayload(nonce) is not null;

    /// <summary>Records one use. Returns false for a stale nonce, or a count that was already used.</summary>
    public bool TryConsume(string nonce, uint count)
    {
        if (ReadFreshPayload(nonce) is not { } payload)
        {
            return false;
        }

        var (use, issued) =
            ((BinaryPrimitives.ReadUInt128BigEndian(payload), count), BinaryPrimitives.ReadInt64BigEndian(payload));
        lock (_lock)
        {
            if (issued <= _evictedUntil || !_used.Add(use))
            {
                return false;
            }

            _usedByIssueTime.Enqueue(use, issued);
            if (_used.Count > Capacity && _usedByIssueTime.TryDequeue(out var oldest, out _evictedUntil))
            {
                _used.Remove(oldest);
            }

            return true;
        }
    }

    private byte[]? ReadFreshPayload(string nonce)
    {
        if (!Base64Url.IsValid(nonce, out var length) || length != PayloadBytes + MacBytes)
        {
            return null;
        }

        var bytes = Base64Url.DecodeFromChars(nonce);
        var payload = bytes[..PayloadBytes];
        if (!CryptographicOperations.FixedTimeEquals(ComputeMac(payload), bytes.AsSpan(PayloadBytes)))
        {
            return null;
        }

        return time.GetElapsedTime(BinaryPrimitives.ReadInt64BigEndian(payload)) <= Lifetime ? payload : null;
    }

    private byte[] ComputeMac(ReadOnlySpan<byte> payload) => HMACSHA256.HashData(_macKey, payload)[..MacBytes];
}

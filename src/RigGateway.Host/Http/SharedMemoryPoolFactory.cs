using System.Buffers;
using Microsoft.AspNetCore.Connections;

namespace RigGateway.Host.Http;

/// <summary>
/// Kestrel's buffers, from the runtime's own small pool. Kestrel's pool would keep, pinned and for many minutes, as
/// much as a whole class ever had under way at once.
/// </summary>
internal sealed class SharedMemoryPoolFactory : IMemoryPoolFactory<byte>
{
    public MemoryPool<byte> Create(MemoryPoolOptions? options = null) => MemoryPool<byte>.Shared;
}

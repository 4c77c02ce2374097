using Microsoft.Win32.SafeHandles;

namespace RigGateway.EndToEnd.Tests.Harness;

/// <summary>
/// A pseudo-terminal behind a fixed name, as a USB adapter is behind its <c>/dev/serial/by-id</c> link.
/// </summary>
internal sealed class VirtualSerialPort(string path) : IDisposable
{
    private readonly Lock _lock = new();
    private SafeFileHandle? _controller;

    public string Path => path;

    /// <summary>What really leaves the port, given what its board sent.</summary>
    public Func<byte[], byte[]> Cable { get; set; } = bytes => bytes;

    /// <summary>How many bytes the gateway has written to the board.</summary>
    public int Written { get; private set; }

    public VirtualSerialPort ConnectPort()
    {
        lock (_lock)
        {
            (_controller, var port) = Posix.OpenTerminal();
            File.CreateSymbolicLink(path, port);
            return this;
        }
    }

    public void Disconnect()
    {
        lock (_lock)
        {
            File.Delete(path);
            _controller?.Dispose();
            _controller = null;
        }
    }

    public void SendBytes(byte[] bytes)
    {
        lock (_lock)
        {
            if (_controller is not null)
            {
                Posix.WriteBytes(_controller, Cable(bytes));
                Written += Math.Max(0, Posix.ReadBytes(_controller, new byte[64]));
            }
        }
    }

    public void Dispose() => Disconnect();
}

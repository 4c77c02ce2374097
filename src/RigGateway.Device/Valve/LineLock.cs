using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using RigGateway.Device.Linux;

namespace RigGateway.Device.Valve;

/// <summary>
/// The gateway's lock on a line: it excludes other gateways, and sets the line low after the pacer has exited.
/// </summary>
internal sealed class LineLock : IDisposable
{
    private readonly ValveAddress _address;
    private readonly LineRole _role;
    private readonly Socket? _lockSocket;
    private readonly FileValve? _file;

    /// <exception cref="IOException">The line is locked by another gateway, or cannot be opened.</exception>
    public LineLock(ValveAddress address, LineRole role = LineRole.Valve)
    {
        (_address, _role) = (address, role);
        if (address == ValveAddress.None)
        {
            return;
        }

        if (!OperatingSystem.IsLinux())
        {
            throw new LocalizedIOException(LineMessages.NeedsLinux(role.ToKebabCase(), address.ToString()));
        }

        if (address is ValveAddress.File file)
        {
            _file = new FileValve(file.Path, role);
            _lockSocket = BindLockSocket(Libc.GetCanonicalPath(file.Path));
        }
        else
        {
            // By label, as one chip can be named in several ways, and can have two numbers.
            var pin = ((ValveAddress.Gpio)address).Pin;
            _lockSocket = BindLockSocket($"{GpioChips.FindChip(pin.Chip).Label} {pin}");

            // This also compiles the code that must later run within 250 ms of the pacer's death.
            SetLow();
        }
    }

    /// <summary>Holds a FIFO open once it has a reader, which would otherwise read EOF when the pacer dies.</summary>
    public void KeepFifoOpen() => _file?.TryOpenFile();

    /// <summary>Call it only when no pacer is running: a GPIO line has one owner at a time.</summary>
    /// <exception cref="IOException">The write failed.</exception>
    public void SetLow()
    {
        using var temporaryLine = _file is null ? _address.OpenLine(_role) : null;
        (temporaryLine ?? _file)!.SetLevel(false);
    }

    public void Dispose()
    {
        _file?.Dispose();
        _lockSocket?.Dispose();
    }

    // An abstract socket's name is a lock across users that needs no file, and that the kernel releases on any exit.
    private Socket BindLockSocket(string line)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            var digest = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(line)));
            socket.Bind(new UnixDomainSocketEndPoint($"\0rig-gateway/{digest}"));
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            _file?.Dispose();
            throw new LocalizedIOException(LineMessages.InUse(_role.ToKebabCase(), _address.ToString()));
        }
    }
}

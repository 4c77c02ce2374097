using System.IO.Ports;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using RigGateway.Device.Boards;
using RigGateway.Device.Linux;

namespace RigGateway.Device.Serial;

/// <summary>
/// A serial port that is read-only. <see cref="SerialPort"/> configures the port, but a read-only descriptor of this
/// class does the reading: it sleeps in the kernel, where the library would poll every millisecond at 5 % of a core.
/// </summary>
internal sealed class SerialLink : IBoardLink
{
    private readonly SafeFileHandle _reader;
    private readonly SerialPort _port;

    // A port echoes to the board from its opening until it is made raw. Linking the calls first keeps that short.
    static SerialLink()
    {
        using var notATerminal = Libc.OpenFile("/dev/null", Libc.ReadOnly)!;
        Libc.TryLockFile(notATerminal);
        Libc.SetRawMode(notATerminal);
    }

    private SerialLink(SafeFileHandle reader, string path) => (_reader, _port) = (reader, new SerialPort(path));

    public static SerialLink Open(string path, SerialSettings settings)
    {
        var reader = Libc.OpenFile(path, Libc.ReadOnly) ?? throw CreateOpenError(path, Libc.Errno);
        var (isLocked, terminal) = Libc.TryLockFile(reader) ? (true, Libc.SetRawMode(reader)) : (false, false);
        var link = new SerialLink(reader, path);
        try
        {
            if (!terminal)
            {
                throw isLocked ? new LocalizedIOException(SensorMessages.NotAPort(path))
                    : CreateOpenError(path, Libc.Busy);
            }

            link._port.BaudRate = settings.BaudRate;
            link._port.Open();
            link.ApplySettings(settings);
            return link;
        }
        catch (Exception error)
        {
            link.Dispose();
            throw error as IOException
                ?? new LocalizedIOException(SensorMessages.CannotConfigure(path, error.Message), error);
        }
    }

    public void ApplySettings(SerialSettings settings)
    {
        try
        {
            _port.BaudRate = settings.BaudRate;
            _port.Handshake = settings.RtsCts ? Handshake.RequestToSend : Handshake.None;
            _port.DiscardInBuffer();
            SetControlLines(settings.Dtr, settings.RtsCts ? null : settings.Rts);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException
            or UnauthorizedAccessException)
        {
            throw new LocalizedIOException(SensorMessages.CannotConfigure(_port.PortName, error.Message), error);
        }
    }

    public int ReadBytes(Span<byte> buffer, TimeSpan timeout)
    {
        if (!Libc.WaitToRead(_reader, timeout))
        {
            return 0;
        }

        var count = (int)Libc.ReadBytes(_reader, buffer, buffer.Length);
        return count > 0 ? count
            : count < 0 && Libc.Errno is Libc.TryAgain or Libc.Interrupted ? 0
            : throw new LocalizedIOException(SensorMessages.Replug(_port.PortName));
    }

    public void Dispose()
    {
        // Release the lock first, as the rest can block.
        _reader.Dispose();
        try
        {
            // The library drains the port before it closes it. An echo held back by the handshake would never drain.
            using (_port)
            {
                _port.DiscardOutBuffer();
            }
        }
        catch (Exception error) when (error is IOException or InvalidOperationException)
        {
            // The port is unplugged, or was never opened.
        }
    }

    private static LocalizedIOException CreateOpenError(string path, int errno) => new(errno switch
    {
        Libc.NoSuchFile => SensorMessages.NoSuchPort(path),
        Libc.Denied => SensorMessages.PortDenied(path, Environment.UserName),
        Libc.Busy => SensorMessages.PortBusy(path),
        _ => SensorMessages.CannotOpen(path, Marshal.GetPInvokeErrorMessage(errno)),
    });

    private void SetControlLines(bool dtr, bool? rts)
    {
        try
        {
            _port.DtrEnable = dtr;
            if (rts is { } level)
            {
                _port.RtsEnable = level;
            }
        }
        catch (IOException)
        {
            // A pseudo-terminal has no such lines, and works without them.
        }
    }
}

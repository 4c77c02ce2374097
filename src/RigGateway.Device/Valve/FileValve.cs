using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using RigGateway.Device.Linux;

namespace RigGateway.Device.Valve;

internal sealed class FileValve : IValveLine
{
    private readonly string _path;
    private readonly LineRole _role;
    private SafeFileHandle? _file;

    public FileValve(string path, LineRole role = LineRole.Valve)
    {
        (_path, _role) = (path, role);
        TryOpenFile();
    }

    /// <summary>Opens the file unless it is open. False for a FIFO with no reader.</summary>
    public bool TryOpenFile()
    {
        _file ??= Libc.OpenFile(_path, Libc.WriteOnly | Libc.Create | Libc.Append);
        if (_file is null && Libc.Errno != Libc.NoReader)
        {
            throw CreateWriteError();
        }

        return _file is not null;
    }

    public bool SetLevel(bool high)
    {
        if (!TryOpenFile())
        {
            return false;
        }

        if (Libc.WriteBytes(_file!, high ? "1"u8 : "0"u8, 1) != 1)
        {
            throw CreateWriteError();
        }

        return true;
    }

    public void Dispose() => _file?.Dispose();

    private LocalizedIOException CreateWriteError() =>
        new(LineMessages.FileNotWritable(_role.ToKebabCase(), _path, Marshal.GetLastPInvokeErrorMessage()));
}

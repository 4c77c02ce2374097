using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace RigGateway.Device.Linux;

/// <summary>The system calls that .NET does not offer. The constants are the same on x86-64 and Arm.</summary>
internal static partial class Libc
{
    public const int ReadOnly = 0, WriteOnly = 1, ReadWrite = 2, Create = 0x40, Append = 0x400;
    public const int NoSuchFile = 2, Interrupted = 4, NoReader = 6, TryAgain = 11, Denied = 13, Busy = 16;

    private const int NoControllingTerminal = 0x100, NonBlocking = 0x800, CloseOnExec = 0x80000;

    public static int Errno => Marshal.GetLastPInvokeError();

    /// <summary>Opens without blocking. Returns null and sets <see cref="Errno"/> on failure.</summary>
    public static SafeFileHandle? OpenFile(string path, int flags)
    {
        const int OwnerWritesAllRead = 0b110_100_100;
        var descriptor = OpenFile(path, flags | NoControllingTerminal | NonBlocking | CloseOnExec, OwnerWritesAllRead);
        return descriptor < 0 ? null : new SafeFileHandle(descriptor, ownsHandle: true);
    }

    /// <summary>Redirects descriptor 1 to /dev/null, for native code too. Existing duplicates stay valid.</summary>
    public static void DiscardStandardOutput()
    {
        using var nullDevice = OperatingSystem.IsLinux() ? OpenFile("/dev/null", WriteOnly) : null;
        if (nullDevice is not null)
        {
            _ = DuplicateDescriptor(nullDevice, target: 1);
        }
    }

    /// <summary>The kernel's label for a GPIO chip; null if the file is not a GPIO chip.</summary>
    public static string? GetGpioLabel(SafeFileHandle chip)
    {
        const uint GetChipInfo = 0x8044B401;
        Span<byte> nameLabelLines = stackalloc byte[32 + 32 + 4];
        return ControlDevice(chip, GetChipInfo, nameLabelLines) == 0
            ? System.Text.Encoding.UTF8.GetString(nameLabelLines[32..64]).Split('\0')[0]
            : null;
    }

    /// <summary>Takes an exclusive advisory lock, which lasts until the file is closed.</summary>
    public static bool TryLockFile(SafeFileHandle file) => LockFile(file, operation: 2 | 4) == 0;

    /// <summary>Turns off a terminal's echo and line editing. False if the file is not a terminal.</summary>
    public static bool SetRawMode(SafeFileHandle terminal)
    {
        Span<byte> termios = stackalloc byte[256];
        if (GetAttributes(terminal, termios) != 0)
        {
            return false;
        }

        SetRawMode(termios);
        return SetAttributes(terminal, when: 0, termios) == 0;
    }

    public static void SleepUntil(long deadlineNs)
    {
        const int MonotonicClock = 1, AbsoluteTime = 1;
        var deadline = new TimeSpec((nint)(deadlineNs / 1_000_000_000), (nint)(deadlineNs % 1_000_000_000));
        while (SleepOnClock(MonotonicClock, AbsoluteTime, in deadline, remaining: 0) == Interrupted)
        {
            // A signal ended the sleep early, and the deadline is still valid.
        }
    }

    /// <summary>Blocks until the file is readable or has failed. Returns false on timeout.</summary>
    public static bool WaitToRead(SafeFileHandle file, TimeSpan timeout)
    {
        var request = new PollRequest((int)file.DangerousGetHandle(), Events: 1, ReturnedEvents: 0);
        return PollDescriptors(ref request, 1, (int)timeout.TotalMilliseconds) > 0;
    }

    /// <summary>
    /// Requests <c>SCHED_FIFO</c> for the calling thread, at the highest priority allowed up to this one.
    /// </summary>
    public static bool TrySetRealTimePriority(int priority)
    {
        const int FifoNotInherited = 1 | 0x40000000;
        for (; priority > 0 && OperatingSystem.IsLinux(); priority--)
        {
            if (SetScheduler(0, FifoNotInherited, in priority) == 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Locks this process's current and future pages in memory. It needs an unlimited <c>RLIMIT_MEMLOCK</c>, as the
    /// runtime's unused reservations count against it.
    /// </summary>
    public static void LockProcessMemory()
    {
        const int Current = 1, Future = 2, OnFault = 4;
        _ = OperatingSystem.IsLinux() ? LockMemory(Current | Future | OnFault) : 0;
    }

    /// <summary>
    /// Raises the scheduling priority of the calling thread. Threads that it starts do not inherit it.
    /// </summary>
    public static void RaiseThreadPriority()
    {
        const int OrdinaryNotInherited = 0x40000000;
        if (OperatingSystem.IsLinux() && SetScheduler(0, OrdinaryNotInherited, 0) == 0)
        {
            _ = SetNiceness(which: 0, who: 0, niceness: -10);
        }
    }

    /// <summary>The absolute path with every link followed, or null if it does not exist.</summary>
    public static string? GetRealPath(string path)
    {
        Span<byte> resolved = stackalloc byte[4096];
        return GetRealPath(path, resolved) == 0
            ? null
            : System.Text.Encoding.UTF8.GetString(resolved[..resolved.IndexOf((byte)0)]);
    }

    /// <summary>
    /// A canonical path, equal for all symbolic links to one file. It works on any system, and for any path.
    /// </summary>
    public static string GetCanonicalPath(string path) =>
        (OperatingSystem.IsLinux() ? GetRealPath(path) : null) ?? path;

    public static void CopyOwner(string from, string to)
    {
        const int WorkingDirectory = -100, UserAndGroup = 0x18;
        Span<uint> statx = stackalloc uint[64];
        if (GetFileStatus(WorkingDirectory, from, flags: 0, UserAndGroup, statx) != 0
            || ChangeOwner(to, statx[5], statx[6]) != 0)
        {
            throw new LocalizedIOException(
                AccessMessages.CannotCopyOwner(to, from, Marshal.GetLastPInvokeErrorMessage()));
        }
    }

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    public static partial nint ReadBytes(SafeFileHandle file, Span<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    public static partial nint WriteBytes(SafeFileHandle file, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int OpenFile(string path, int flags, int mode);

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint GetRealPath(string path, Span<byte> resolved);

    [LibraryImport("libc", EntryPoint = "statx", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int GetFileStatus(int directory, string path, int flags, int mask, Span<uint> statx);

    [LibraryImport("libc", EntryPoint = "lchown", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int ChangeOwner(string path, uint user, uint group);

    [LibraryImport("libc", EntryPoint = "mlockall")]
    private static partial int LockMemory(int flags);

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int DuplicateDescriptor(SafeFileHandle file, int target);

    [LibraryImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static partial int ControlDevice(SafeFileHandle file, nuint request, Span<byte> data);

    [LibraryImport("libc", EntryPoint = "flock")]
    private static partial int LockFile(SafeFileHandle file, int operation);

    [LibraryImport("libc", EntryPoint = "tcgetattr")]
    private static partial int GetAttributes(SafeFileHandle terminal, Span<byte> termios);

    [LibraryImport("libc", EntryPoint = "cfmakeraw")]
    private static partial void SetRawMode(Span<byte> termios);

    [LibraryImport("libc", EntryPoint = "tcsetattr")]
    private static partial int SetAttributes(SafeFileHandle terminal, int when, ReadOnlySpan<byte> termios);

    [LibraryImport("libc", EntryPoint = "clock_nanosleep")]
    private static partial int SleepOnClock(int clock, int flags, in TimeSpec deadline, nint remaining);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int PollDescriptors(ref PollRequest request, nuint count, int timeoutMs);

    [LibraryImport("libc", EntryPoint = "sched_setscheduler")]
    private static partial int SetScheduler(int thread, int policy, in int priority);

    [LibraryImport("libc", EntryPoint = "setpriority")]
    private static partial int SetNiceness(int which, int who, int niceness);

    [LibraryImport("libc", EntryPoint = "signal")]
    public static partial nint SetSignalAction(int signal, nint action);

    private readonly record struct TimeSpec(nint Seconds, nint Nanoseconds);

    private readonly record struct PollRequest(int Descriptor, short Events, short ReturnedEvents);
}

using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace RigGateway.EndToEnd.Tests.Harness;

internal enum Signal
{
    Hup = 1,
    Int = 2,
    Quit = 3,
    Kill = 9,
    Term = 15,
    Cont = 18,
    Stop = 19,
}

/// <summary>The Linux calls with which a test watches and disturbs the processes that it started.</summary>
internal static class Posix
{
    /// <summary>Seconds on the monotonic clock.</summary>
    public static double Now => (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;

    public static void SendSignal(Signal signal, params int[] processes) => Array.ForEach(
        processes, process => _ = kill(process, (int)signal));

    public static IEnumerable<int> GetChildren(int parent) =>
        from directory in Directory.EnumerateDirectories("/proc")
        where int.TryParse(Path.GetFileName(directory), out _)
        let process = int.Parse(Path.GetFileName(directory))
        where ReadStatus(process) is [_, var parentId, ..] && parentId == $"{parent}"
        select process;

    public static string ReadCommandLine(int process) => ReadBytes($"/proc/{process}/cmdline");

    public static bool IsRunning(int process) => ReadStatus(process) is [not "Z", _, ..];

    /// <summary>The fields of <c>/proc/N/stat</c> after the name, from the state on.</summary>
    public static string[] ReadStatus(int process) => ReadBytes($"/proc/{process}/stat").Split(") ")[^1].Split(' ');

    /// <summary>Undoes a <c>nohup</c> around the tests, which the programs that they start would inherit.</summary>
    public static void RestoreHangUpSignal() => _ = signal((int)Signal.Hup, 0);

    public static void MakeFifo(string path) => _ = mkfifo(path, 0b110_000_000);

    /// <summary>Asks for real-time priority for a process, so that it keeps time on a busy machine.</summary>
    public static void TrySetRealTimePriority(int priority, int process) =>
        _ = sched_setscheduler(process, 1 | 0x40000000, ref priority);

    /// <summary>
    /// A new pseudo-terminal: its controlling end, which never blocks, and the path of the end that looks like a port.
    /// </summary>
    public static (SafeFileHandle Controller, string Port) OpenTerminal()
    {
        const int ReadWrite = 2, NoControllingTerminal = 0x100, NonBlocking = 0x800, CloseOnExec = 0x80000;
        var controller = new SafeFileHandle(
            posix_openpt(ReadWrite | NoControllingTerminal | NonBlocking | CloseOnExec), ownsHandle: true);
        var (name, termios) = (new byte[64], new byte[256]);
        _ = unlockpt(controller) + ptsname_r(controller, name, name.Length) + tcgetattr(controller, termios);
        cfmakeraw(termios);
        _ = tcsetattr(controller, 0, termios);
        return (controller, System.Text.Encoding.ASCII.GetString(name).TrimEnd('\0'));
    }

    public static int WriteBytes(SafeFileHandle file, byte[] bytes) => (int)write(file, bytes, bytes.Length);

    public static int ReadBytes(SafeFileHandle file, byte[] bytes) => (int)read(file, bytes, bytes.Length);

    private static string ReadBytes(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (IOException)
        {
            return "";
        }
    }

#pragma warning disable SYSLIB1054, CA2101 // Plain declarations need no unsafe code in the test project.
    [DllImport("libc")] private static extern int kill(int process, int signal);
    [DllImport("libc")] private static extern nint signal(int number, nint action);
    [DllImport("libc")] private static extern int mkfifo(string path, int mode);
    [DllImport("libc")] private static extern int sched_setscheduler(int thread, int policy, ref int priority);
    [DllImport("libc")] private static extern int posix_openpt(int flags);
    [DllImport("libc")] private static extern int unlockpt(SafeFileHandle terminal);
    [DllImport("libc")] private static extern int ptsname_r(SafeFileHandle terminal, byte[] name, nint length);
    [DllImport("libc")] private static extern int tcgetattr(SafeFileHandle terminal, byte[] termios);
    [DllImport("libc")] private static extern int tcsetattr(SafeFileHandle terminal, int when, byte[] termios);
    [DllImport("libc")] private static extern void cfmakeraw(byte[] termios);
    [DllImport("libc")] private static extern nint write(SafeFileHandle file, byte[] bytes, nint count);
    [DllImport("libc")] private static extern nint read(SafeFileHandle file, byte[] bytes, nint count);
#pragma warning restore SYSLIB1054, CA2101
}

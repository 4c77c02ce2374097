using System.Runtime.InteropServices;
using RigGateway.Device.Linux;

namespace RigGateway.Device;

/// <summary>Handles SIGTERM, SIGINT, SIGHUP and SIGQUIT with a callback, instead of terminating the process.</summary>
internal sealed class ShutdownSignals(Action onSignal) : IDisposable
{
    private readonly PosixSignalRegistration[] _registrations = Array.ConvertAll(
        [PosixSignal.SIGTERM, PosixSignal.SIGINT, PosixSignal.SIGHUP, PosixSignal.SIGQUIT],
        signal => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            onSignal();
        }));

    /// <summary>
    /// A script starts a background program with SIGINT and SIGQUIT ignored, and .NET would leave them so. Call it
    /// before anything uses the console. An ignored SIGHUP stays ignored, as that is what <c>nohup</c> asks for.
    /// </summary>
    public static void RestoreDefaultActions()
    {
        const int Interrupt = 2, Quit = 3, Default = 0;
        if (OperatingSystem.IsLinux())
        {
            Libc.SetSignalAction(Interrupt, Default);
            Libc.SetSignalAction(Quit, Default);
        }
    }

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());
}

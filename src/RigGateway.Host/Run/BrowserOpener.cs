using System.ComponentModel;
using System.Diagnostics;
using RigGateway.Host.Access;
using RigGateway.Host.CommandLine;
using RigGateway.Host.Page;
using RigGateway.Rig.Health;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Run;

internal sealed class BrowserOpener(
    RigSetup setup, MachineStatus machine, InstructorKey key, IHostApplicationLifetime lifetime) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        lifetime.ApplicationStarted.Register(() => Task.Run(OpenPage, CancellationToken.None));
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private void OpenPage()
    {
        // Other users can read a browser's command line, so a real rig's key stays out of it.
        var page = machine.Urls[^1];
        var link = setup.Source == RigSource.Demo ? PageAddress.WithKey(page, key.Current) : page;
        try
        {
            Process.Start(new ProcessStartInfo(link) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            Terminal.PrintWarning(SystemMessages.NoBrowser(link));
        }
    }
}

using Microsoft.Extensions.Hosting.Systemd;

namespace RigGateway.Host.Health;

/// <summary>Feeds systemd's watchdog, but only while there is progress.</summary>
internal sealed class SystemdWatchdog(LivenessCheck liveness, ISystemdNotifier systemd, TimeProvider time)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            if (liveness.StallReason is null)
            {
                systemd.Notify(new ServiceState("WATCHDOG=1"));
            }
        }
    }
}

using RigGateway.Device.Linux;
using RigGateway.Device.Pacing;

namespace RigGateway.Rig;

/// <summary>
/// Runs the pipeline. The heartbeat to the pacer is sent from the same thread as the safety rules run on, so a hang of
/// those also stops the pump.
/// </summary>
internal sealed class LiveThread(Pipeline rig, PacerProcess pacer)
{
    private const double HeartbeatIntervalSeconds = 0.1;

    // Wake-ups dominate the CPU cost, so a tick shares that of any input which arrives between these two times.
    private const double MinTickIntervalSeconds = 0.024, MaxTickIntervalSeconds = 0.034;

    /// <summary>Completes when cancelled, or fails with the pipeline's exception.</summary>
    public Task RunAsync(CancellationToken stoppingToken) => Task.Factory.StartNew(
        () =>
        {
            Libc.RaiseThreadPriority();
            var (lastTick, nextHeartbeat) = (double.NegativeInfinity, 0.0);
            while (!stoppingToken.IsCancellationRequested)
            {
                rig.ProcessInputs();
                var now = rig.Clock.Now;
                if (now >= nextHeartbeat)
                {
                    nextHeartbeat = now + HeartbeatIntervalSeconds;
                    pacer.SendHeartbeat();
                }

                if (now - lastTick >= MinTickIntervalSeconds)
                {
                    lastTick = now;
                    rig.OnTick();
                }

                var waitSeconds = lastTick + MaxTickIntervalSeconds - rig.Clock.Now;
                rig.Queue.WaitUntilWoken(TimeSpan.FromSeconds(Math.Max(0, waitSeconds)));
            }
        },
        CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}

using System.Collections.Concurrent;

namespace RigGateway.Rig.Live;

/// <summary>
/// The live thread's FIFO work queue. Each sender has its own length limit, so a flood of low-priority work never
/// starves high-priority work.
/// </summary>
internal sealed class LiveQueue : IDisposable
{
    private readonly ConcurrentQueue<Action> _pending = [];
    private readonly ManualResetEventSlim _wakeSignal = new(false, spinCount: 0);

    /// <summary>Queues work for the next tick. False if the queue is full.</summary>
    public bool TryPostAction(Action action, int limit)
    {
        if (_pending.Count >= limit)
        {
            return false;
        }

        _pending.Enqueue(action);
        return true;
    }

    /// <summary>Queues work that must not be dropped, from a low-rate sender.</summary>
    public void PostAction(Action action) => _pending.Enqueue(action);

    /// <summary>Wakes the live thread to run the pending work before its next tick.</summary>
    public void WakeThread() => _wakeSignal.Set();

    public void WaitUntilWoken(TimeSpan timeout)
    {
        _wakeSignal.Wait(timeout);
        _wakeSignal.Reset();
    }

    /// <summary>Runs the work that was pending at the call.</summary>
    public void RunPending()
    {
        for (var remaining = _pending.Count; remaining > 0 && _pending.TryDequeue(out var action); remaining--)
        {
            action();
        }
    }

    public void Dispose() => _wakeSignal.Dispose();
}

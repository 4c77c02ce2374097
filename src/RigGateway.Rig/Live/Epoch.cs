using RigGateway.Device;

namespace RigGateway.Rig.Live;

/// <summary>Maps the rig's clock to wall clock time. It is only a label: no timing depends on it.</summary>
internal sealed class Epoch(RigClock clock, TimeProvider time)
{
    private const double Resolution = 0.001;

    /// <summary>
    /// The Unix time at which the rig's clock was zero, to a millisecond. It follows the wall clock when that is set,
    /// and otherwise stays as it is. Read it on the live thread.
    /// </summary>
    public double Seconds
    {
        get
        {
            var (before, wall, after) =
                (clock.Now, (time.GetUtcNow() - DateTimeOffset.UnixEpoch).TotalSeconds, clock.Now);

            // The thread may have been preempted between the readings, so only a value outside them is a change.
            if (field < wall - after - Resolution || field > wall - before + Resolution)
            {
                field = Math.Round(wall - (before + after) / 2, 3);
            }

            return field;
        }
    }
}

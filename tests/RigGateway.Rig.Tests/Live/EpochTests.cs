using Microsoft.Extensions.Time.Testing;
using RigGateway.Device;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Tests.Live;

public class EpochTests
{
    private const double Start = 1_800_000_000.25;

    [Fact]
    public void The_epoch_stays_as_time_passes_and_follows_the_wall_clock_either_way()
    {
        var time = new SettableClock();
        var epoch = new Epoch(new RigClock(time), time);
        time.AdvanceTime(TimeSpan.FromSeconds(0.2757));
        Assert.Equal(Start, epoch.Seconds);

        time.AdvanceTime(TimeSpan.FromDays(1));
        Assert.Equal(Start, epoch.Seconds);

        foreach (var seconds in (double[])[3600, -90])
        {
            time.Ahead = TimeSpan.FromSeconds(seconds);
            Assert.Equal(Start + seconds, epoch.Seconds);
        }
    }

    /// <summary>Setting it leaves its monotonic clock alone, as setting a real one does.</summary>
    private sealed class SettableClock : TimeProvider
    {
        private readonly FakeTimeProvider _steady = new(DateTimeOffset.UnixEpoch.AddSeconds(Start));

        public TimeSpan Ahead { get; set; }

        public override long TimestampFrequency => _steady.TimestampFrequency;

        public void AdvanceTime(TimeSpan time) => _steady.Advance(time);

        public override long GetTimestamp() => _steady.GetTimestamp();

        public override DateTimeOffset GetUtcNow() => _steady.GetUtcNow() + Ahead;
    }
}

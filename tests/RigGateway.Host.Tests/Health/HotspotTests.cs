using RigGateway.Host.Health;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Tests.Health;

public sealed class HotspotTests
{
    [Fact]
    public void The_warning_comes_with_the_sixth_device_and_goes_with_it()
    {
        static string CreateStationDump(int devices) => string.Concat(Enumerable.Range(0, devices).Select(index =>
            $"Station 02:00:00:00:01:0{index} (on wlan0)\n\tinactive time:\t4 ms\n\tauthorized:\tyes\n"));
        var health = new HealthRegistry();

        Hotspot.UpdateWarning(CreateStationDump(6), health);
        Assert.Equal(SystemMessages.HotspotFull(6), Assert.Single(health.Warnings).Message);

        Hotspot.UpdateWarning(CreateStationDump(5), health);
        Assert.Empty(health.Warnings);
    }
}

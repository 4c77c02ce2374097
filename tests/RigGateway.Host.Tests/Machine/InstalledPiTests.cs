using RigGateway.Host.Machine;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Tests.Machine;

/// <summary>Only finds one. Power and clock themselves are tried in tests/virtual-pi, and nowhere else.</summary>
public sealed class InstalledPiTests
{
    private const string Service = "0::/system.slice/rig-gateway.service\n";

    [Theory]
    [InlineData("Rig", "rig-gateway", Service, true, true)]
    [InlineData("Demo", "rig-gateway", Service, true, false)]
    [InlineData("Replay", "rig-gateway", Service, true, false)]
    [InlineData("Rig", "root", Service, true, false)]
    [InlineData("Rig", "rig-gateway", "0::/user.slice/user-1000.slice/rig-gateway.service\n", true, false)]
    [InlineData("Rig", "rig-gateway", Service, false, false)]
    public void Only_the_service_of_a_real_rig_on_a_Pi_has_power_and_clock(
        string source, string user, string group, bool pi, bool found)
    {
        using var root = new TemporaryDirectory();
        Directory.CreateDirectory(root["proc/self"]);
        Directory.CreateDirectory(root["boot/firmware"]);
        root.WriteFile("proc/self/cgroup", group);
        root.WriteFile(pi ? "boot/firmware/config.txt" : "boot/vmlinuz", "");

        Assert.Equal(found, InstalledPi.TryCreate(Enum.Parse<RigSource>(source), user, root.Root) is not null);
    }
}

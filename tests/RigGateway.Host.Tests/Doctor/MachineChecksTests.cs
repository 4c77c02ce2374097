using RigGateway.Device.Valve;
using RigGateway.Host.Doctor;

namespace RigGateway.Host.Tests.Doctor;

public sealed class MachineChecksTests : IDisposable
{
    private readonly TemporaryDirectory _root = new();

    private MachineChecks Checks => new(_root.Root);

    public void Dispose() => _root.Dispose();

    [Theory]
    [InlineData("[pi4]\r\n[all]\r\ngpio=17=op,dl\r\ndtparam=strict_gpiod\r\n", "hold gpio:17 low")]
    [InlineData("gpio=18=op,dl\ndtparam=strict_gpiod", "lacks gpio=17=op,dl.")]
    [InlineData("gpio=17=op,dl\n#dtparam=strict_gpiod", "lacks dtparam=strict_gpiod.")]
    [InlineData("[cm4]\ngpio=17=op,dl\ndtparam=strict_gpiod", "lacks gpio=17=op,dl and dtparam=strict_gpiod.")]
    public void The_boot_settings_count_only_where_they_apply(string config, string expectedText)
    {
        WriteFile("boot/firmware/config.txt", config);

        Assert.Contains(expectedText, Checks.CheckBootConfig(new GpioPin(17, null)).Found?.ToString());
    }

    [Fact]
    public void Programs_that_hold_or_grab_a_port_are_named()
    {
        Prerequisites.RequireLinux();
        foreach (var (process, name, holds) in new[]
            { (7, "minicom", "ttyUSB0"), (8, "rig-gateway", "ttyUSB0"), (9, "ModemManager", "null") })
        {
            WriteFile($"proc/{process}/comm", $"{name}\n");
            File.CreateSymbolicLink(
                Path.Combine(Directory.CreateDirectory(_root[$"proc/{process}/fd"]).FullName, "3"), $"/dev/{holds}");
        }

        Assert.Equal(
            ["/dev/ttyUSB0", "ModemManager"],
            Checks.CheckCompetingProcesses(["/dev/ttyUSB0"]).Select(result => result.Check)
                .Order(StringComparer.Ordinal));

        WriteFile("etc/udev/rules.d/90-rig-gateway.rules", "");
        Assert.Equal(DoctorMessages.PortInUse("minicom", "7"),
            Assert.Single(Checks.CheckCompetingProcesses(["/dev/ttyUSB0"])).Found);
    }

    [Fact]
    public void A_slow_adapter_an_idle_watchdog_and_a_full_disk_are_reported()
    {
        WriteFile("sys/bus/usb-serial/devices/ttyUSB0/latency_timer", "16\n");
        WriteFile("sys/bus/usb-serial/devices/ttyUSB1/latency_timer", "1\n");
        WriteFile("sys/class/watchdog/watchdog0/state", "inactive\n");

        Assert.Equal(
            DoctorMessages.AdapterLatency("16"), Assert.Single(Checks.CheckAdapterLatency("/dev/ttyUSB0")).Found);
        Assert.Empty(Checks.CheckAdapterLatency("/dev/ttyUSB1"));
        Assert.Equal(CheckStatus.Warning, Checks.CheckWatchdog().Verdict);
        Assert.Equal(CheckStatus.Failed, MachineChecks.CheckDisk("/data", freeMb: 150).Verdict);
    }

    [Theory]
    [InlineData("/dev/watchdog0", "Ok")]
    [InlineData("/dev/null", "Warning")]
    [InlineData(null, "Note")]
    public void A_kernel_that_gives_no_state_has_its_watchdog_inferred_from_what_systemd_has_open(
        string? open, string expectedStatus)
    {
        Prerequisites.RequireLinux();
        WriteFile("sys/class/watchdog/watchdog0/dev", "247:0\n");
        if (open is not null)
        {
            File.CreateSymbolicLink(Path.Combine(Directory.CreateDirectory(_root["proc/1/fd"]).FullName, "9"), open);
        }

        Assert.Equal(expectedStatus, $"{Checks.CheckWatchdog().Verdict}");
    }

    private void WriteFile(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_root[path])!);
        _root.WriteFile(path, text);
    }
}

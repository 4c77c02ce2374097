using RigGateway.Device.Valve;

namespace RigGateway.Device.Tests.Valve;

public sealed class GpioChipsTests
{
    private const string Pi5 = "gpio-brcmstb@107d508500";

    [Theory]
    [InlineData("0=pinctrl-bcm2835 1=brcmvirt-gpio 2=raspberrypi-exp-gpio", 0)] // Pi 3, Zero 2 W
    [InlineData("0=pinctrl-bcm2711 1=raspberrypi-exp-gpio", 0)] // Pi 4
    [InlineData($"0={Pi5} 1={Pi5} 2={Pi5} 3={Pi5} 4=pinctrl-rp1", 4)] // Pi 5, early kernels
    [InlineData($"10={Pi5} 4=pinctrl-rp1 0=pinctrl-rp1 11={Pi5}", 0)] // Later, with a link from the old number
    [InlineData($"11={Pi5} 12={Pi5} 15=pinctrl-rp1", 15)]
    [InlineData("0=ftdi-cbus 1=pinctrl-bcm2711", 1)] // A USB adapter can have pins too
    public void The_header_is_found_by_its_label(string chips, int number) =>
        Assert.Equal(number, GpioChips.SelectChip(ParseChips(chips), chipName: null));

    [Theory]
    [InlineData("9030000.pl061")]
    [InlineData("3")]
    public void A_setting_names_another_chip(string named) => Assert.Equal(
        3, GpioChips.SelectChip(ParseChips("0=pinctrl-rp1 3=9030000.pl061"), named));

    [Theory]
    [InlineData("0=ftdi-cbus", null, "Set gpio_chip to one of: ftdi-cbus.")]
    [InlineData("0=pinctrl-rp1 4=pinctrl-rp1", "rp2", "Set gpio_chip to one of: pinctrl-rp1.")]
    [InlineData("", null, "group gpio")]
    public void No_other_chip_is_taken_in_its_place(string chips, string? named, string advice) =>
        Assert.Contains(
            advice, Assert.Throws<LocalizedIOException>(() => GpioChips.SelectChip(ParseChips(chips), named)).Message);

    [Fact]
    public void A_chip_that_cannot_be_opened_is_named_with_the_systems_reason()
    {
        Prerequisites.RequireLinux();
        using var devices = new TemporaryDirectory();

        // Root bypasses permissions, but no user can open a directory for writing.
        Directory.CreateDirectory(devices["gpiochip0"]);

        Assert.EndsWith(
            "gpiochip0 cannot be opened: Is a directory. Check that this user is in the group gpio.",
            Assert.Throws<LocalizedIOException>(() => GpioChips.FindChipInDirectory(devices.Root, chipName: null))
                .Message);
    }

    [Theory]
    [InlineData(1, "libgpiod.so.2")] // Debian 12
    [InlineData(2, "libgpiod.so.3")] // Debian 13
    [InlineData(1, "libgpiod.so.2", "libgpiod.so.3")] // Upgraded from one to the other
    public void Libgpiod_2_is_used_only_where_it_is_alone(int version, params string[] installed) =>
        Assert.Equal(version, GpioChips.GetLibraryVersion(installed.Contains));

    [Fact]
    public void With_no_libgpiod_the_packages_are_named() =>
        Assert.Contains(
            "libgpiod2 on Debian 12, or libgpiod3 on Debian 13",
            Assert.Throws<LocalizedIOException>(() => GpioChips.GetLibraryVersion(_ => false)).Message);

    private static (int, string)[] ParseChips(string list) =>
    [
        .. list.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(chip => chip.Split('='))
            .Select(parts => (int.Parse(parts[0]), parts[1])),
    ];
}

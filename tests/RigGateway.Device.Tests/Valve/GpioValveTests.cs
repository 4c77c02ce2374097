using System.Device.Gpio;
using RigGateway.Device.Valve;

namespace RigGateway.Device.Tests.Valve;

public sealed class GpioValveTests : IDisposable
{
    // As a killed process leaves it.
    private readonly FakeGpio _chip = new(PinValue.High);

    public void Dispose() => _chip.Dispose();

    [Fact]
    public void A_line_left_high_is_claimed_low_and_then_follows_each_write()
    {
        using var valve = CreateValve();
        Assert.Equal([PinValue.Low], _chip.Driven);

        Assert.True(valve.SetLevel(true));
        Assert.True(valve.SetLevel(false));
        Assert.Equal([PinValue.Low, PinValue.High, PinValue.Low], _chip.Driven);
    }

    [Fact]
    public void A_write_that_the_driver_drops_is_a_failure()
    {
        using var valve = CreateValve();
        valve.SetLevel(true);
        _chip.IgnoresWrites = true;

        Assert.Contains(
            "gpio:17 did not follow", Assert.Throws<LocalizedIOException>(() => valve.SetLevel(false)).Message);
    }

    [Fact]
    public void A_write_to_a_pin_that_is_no_longer_an_output_is_a_failure()
    {
        using var valve = CreateValve();
        _chip.Mode = PinMode.Input;

        Assert.Throws<LocalizedIOException>(() => valve.SetLevel(true));
    }

    [Fact]
    public void Any_error_of_the_driver_becomes_the_one_that_the_pacer_answers()
    {
        using var valve = CreateValve();
        _chip.Failure = new InvalidOperationException("No such device.");

        Assert.Contains("No such device", Assert.Throws<LocalizedIOException>(() => valve.SetLevel(true)).Message);
    }

    [Fact]
    public void A_busy_line_is_rejected_and_the_chip_is_let_go()
    {
        _chip.Failure = new InvalidOperationException("Device or resource busy.");

        Assert.Contains("gpio:17 cannot be claimed", Assert.Throws<LocalizedIOException>(CreateValve).Message);
        Assert.True(_chip.Disposed);
        Assert.Empty(_chip.Driven);
    }

    private GpioValve CreateValve() => new(new GpioController(_chip), 17);
}

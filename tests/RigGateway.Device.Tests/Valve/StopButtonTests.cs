using System.Device.Gpio;
using RigGateway.Device.Valve;

namespace RigGateway.Device.Tests.Valve;

public sealed class StopButtonTests
{
    private const int Pin = 27;

    [Fact]
    public void The_first_bounce_of_every_opening_stops_and_a_closing_does_not()
    {
        var (chip, stops) = (new FakeGpio(PinValue.Low), 0);
        using var button = new StopButton(new GpioController(chip), Pin, () => stops++);
        Assert.False(button.IsOpen);

        chip.SetInputLevel(Pin, PinValue.High);
        Assert.Equal((1, true), (stops, button.IsOpen));

        chip.SetInputLevel(Pin, PinValue.Low);
        Assert.Equal((1, false), (stops, button.IsOpen));

        chip.SetInputLevel(Pin, PinValue.High);
        Assert.Equal(2, stops);
    }

    [Fact]
    public void A_wire_that_was_cut_before_the_start_is_pulled_up_and_reads_open()
    {
        var chip = new FakeGpio(PinValue.High);
        using (var button = new StopButton(new GpioController(chip), Pin, () => { }))
        {
            Assert.Equal((PinMode.InputPullUp, true), (chip.Mode, button.IsOpen));
        }

        Assert.Empty(chip.Driven);
        Assert.True(chip.Disposed);
    }

    [Fact]
    public void A_busy_line_is_rejected_and_the_chip_is_let_go()
    {
        var chip = new FakeGpio(PinValue.Low) { Failure = new InvalidOperationException("Device or resource busy.") };

        Assert.Contains(
            "gpio:27",
            Assert.Throws<LocalizedIOException>(() => new StopButton(new GpioController(chip), Pin, () => { }))
                .Message);
        Assert.True(chip.Disposed);
    }
}

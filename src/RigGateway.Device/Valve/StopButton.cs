using System.Device.Gpio;
using Iot.Device.Button;

namespace RigGateway.Device.Valve;

/// <summary>
/// A normally closed button from a pin to ground, so a cut wire also stops the pump. It owns the controller.
/// </summary>
internal sealed class StopButton : IDisposable
{
    private readonly GpioController _controller;
    private readonly GpioButton _button;
    private readonly int _pin;

    /// <param name="onOpened">Called on the library's thread when the circuit opens.</param>
    public StopButton(GpioController controller, int pin, Action onOpened)
    {
        (_controller, _pin) = (controller, pin);
        try
        {
            // No debounce: the library's follows wall time, and the first bounce should stop the pump.
            _button = new GpioButton(pin, isPullUp: true, hasExternalResistor: false, controller, shouldDispose: true);
        }
        catch (Exception error)
        {
            controller.Dispose();
            throw new LocalizedIOException(LineMessages.ButtonInUse(pin, error.Message), error);
        }

        // To the library a closed contact is a pressed button.
        _button.ButtonUp += (_, _) => onOpened();
    }

    public bool IsOpen => _controller.Read(_pin) == PinValue.High;

    /// <summary>Reads the circuit once. It starts no event thread, which libgpiod 2 could not stop so soon.</summary>
    /// <exception cref="IOException">The pin cannot be claimed.</exception>
    public static bool ReadIsOpen(GpioPin pin)
    {
        using var controller = GpioChips.OpenController(pin.Chip);
        try
        {
            return controller.OpenPin(pin.Number, PinMode.InputPullUp).Read() == PinValue.High;
        }
        catch (Exception error)
        {
            throw new LocalizedIOException(LineMessages.ButtonInUse(pin.Number, error.Message), error);
        }
    }

    public void Dispose() => _button.Dispose();
}

using System.Device.Gpio;

namespace RigGateway.Device.Valve;

/// <summary>A GPIO pin, claimed as an output that starts low. It owns the controller.</summary>
internal sealed class GpioValve : IValveLine
{
    private readonly GpioController _controller;
    private readonly int _pin;

    public GpioValve(GpioController controller, int pin)
    {
        (_controller, _pin) = (controller, pin);
        try
        {
            controller.OpenPin(pin, PinMode.Output, PinValue.Low);
        }
        catch (Exception error)
        {
            controller.Dispose();
            throw new LocalizedIOException(LineMessages.PinInUse(pin, error.Message), error);
        }
    }

    public bool SetLevel(bool high)
    {
        // The library ignores a failed write, and a write to a pin that is no longer an output, so read it back.
        try
        {
            _controller.Write(_pin, high);
            if (_controller.Read(_pin) != high)
            {
                throw new LocalizedIOException(LineMessages.ReadBackFailed(_pin));
            }

            return true;
        }
        catch (Exception error) when (error is not IOException)
        {
            throw new LocalizedIOException(LineMessages.PinNotWritable(_pin, error.Message), error);
        }
    }

    public void Dispose() => _controller.Dispose();
}

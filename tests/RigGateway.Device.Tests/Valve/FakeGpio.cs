using System.Device.Gpio;

namespace RigGateway.Device.Tests.Valve;

/// <summary>A chip with one pin, under the real <see cref="GpioController"/>.</summary>
internal sealed class FakeGpio(PinValue level) : GpioDriver
{
    private readonly List<(PinEventTypes Edges, PinChangeEventHandler Call)> _callbacks = [];
    private PinValue _latch = level;

    public PinValue Level { get; private set; } = level;

    public PinMode Mode { get; set; } = PinMode.Input;

    /// <summary>Root bypasses permissions, but no user can open a directory for writing.</summary>
    public List<PinValue> Driven { get; } = [];

    public Exception? Failure { get; set; }

    /// <summary>As the libgpiod 1 driver does when the kernel refuses a write.</summary>
    public bool IgnoresWrites { get; set; }

    public bool Disposed { get; private set; }

    protected override int PinCount => 28;

    /// <summary>Changes the level from outside.</summary>
    public void SetInputLevel(int pin, PinValue to)
    {
        Level = to;
        var edge = to == PinValue.High ? PinEventTypes.Rising : PinEventTypes.Falling;
        _callbacks.FindAll(callback => callback.Edges.HasFlag(edge))
            .ForEach(callback => callback.Call(this, new PinValueChangedEventArgs(edge, pin)));
    }

    protected override void OpenPin(int pinNumber) => ThrowIfFailing();

    protected override void ClosePin(int pinNumber)
    {
    }

    protected override void SetPinMode(int pinNumber, PinMode mode) => SetPinMode(pinNumber, mode, _latch);

    protected override void SetPinMode(int pinNumber, PinMode mode, PinValue initialValue)
    {
        Mode = mode;
        Write(pinNumber, initialValue);
    }

    protected override PinMode GetPinMode(int pinNumber) => Mode;

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinValue Read(int pinNumber) => Level;

    protected override void Write(int pinNumber, PinValue value)
    {
        ThrowIfFailing();
        _latch = value;
        if (Mode == PinMode.Output && !IgnoresWrites)
        {
            Driven.Add(Level = value);
        }
    }

    protected override WaitForEventResult WaitForEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        CancellationToken cancellationToken) => throw new NotSupportedException();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        PinChangeEventHandler callback) => _callbacks.Add((eventTypes, callback));

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        _callbacks.RemoveAll(known => known.Call == callback);

    protected override void Dispose(bool disposing)
    {
        Disposed = true;
        base.Dispose(disposing);
    }

    private void ThrowIfFailing()
    {
        if (Failure is not null)
        {
            throw Failure;
        }
    }
}

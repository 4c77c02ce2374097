using RigGateway.Device.Linux;

namespace RigGateway.Device.Valve;

/// <summary>A line's role, which is also the name of its setting.</summary>
internal enum LineRole
{
    Valve,
    Trigger,
}

/// <summary>The valve's line, which is high for systole, or the trigger's. Both are low at rest.</summary>
internal interface IValveLine : IDisposable
{
    /// <summary>Sets the level without blocking. False if the line is a FIFO that has no reader yet.</summary>
    /// <exception cref="IOException">The write failed.</exception>
    bool SetLevel(bool high);
}

internal abstract record ValveAddress
{
    public static ValveAddress None { get; } = new NullLine();

    /// <summary>Null if the text is none of <c>none</c>, <c>gpio:N</c> and <c>file:PATH</c>.</summary>
    /// <param name="chip">The label or number of the GPIO chip, if not the Raspberry Pi's header.</param>
    public static ValveAddress? Parse(string text, string? chip) => text.Split(':', 2) switch
    {
        ["none"] => None,
        ["file", { Length: > 0 } path] => new File(Path.GetFullPath(path)),
        _ => GpioPin.Parse(text, chip) is { } pin ? new Gpio(pin) : null,
    };

    /// <exception cref="IOException">The line cannot be opened; the message says what to do.</exception>
    public abstract IValveLine OpenLine(LineRole role = LineRole.Valve);

    public bool IsSameLine(ValveAddress other) => this is File first && other is File second
        ? Libc.GetCanonicalPath(first.Path) == Libc.GetCanonicalPath(second.Path)
        : this == other && this != None;

    internal sealed record Gpio(GpioPin Pin) : ValveAddress
    {
        public override IValveLine OpenLine(LineRole role = LineRole.Valve) =>
            new GpioValve(GpioChips.OpenController(Pin.Chip), Pin.Number);

        public override string ToString() => Pin.ToString();
    }

    internal sealed record File(string Path) : ValveAddress
    {
        public override IValveLine OpenLine(LineRole role = LineRole.Valve) => new FileValve(Path, role);

        public override string ToString() => $"file:{Path}";
    }

    private sealed record NullLine : ValveAddress, IValveLine
    {
        public override IValveLine OpenLine(LineRole role = LineRole.Valve) => this;

        public bool SetLevel(bool high) => true;

        public void Dispose()
        {
        }

        public override string ToString() => "none";
    }
}

internal sealed record GpioPin(int Number, string? Chip)
{
    public static GpioPin? Parse(string text, string? chip) =>
        text.Split(':') is ["gpio", var number] && byte.TryParse(number, out var pin) ? new GpioPin(pin, chip) : null;

    public override string ToString() => $"gpio:{Number}";
}

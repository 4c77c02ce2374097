using System.Device.I2c;
using System.Globalization;
using Iot.Device.Ads1115;
using RigGateway.Device.Boards.Lines;
using RigGateway.Device.Linux;

namespace RigGateway.Device.Boards.Ads1115;

/// <summary>A Texas Instruments ADS1115 on I²C, whose four inputs are read in volts against ground.</summary>
internal sealed record Ads1115Board : Board
{
    // The chip converts 860 times a second at most, and each conversion needs some time on the bus as well.
    private const double MaxConversionsPerSecond = 500;

    private static readonly Dictionary<double, MeasuringRange> Ranges = new()
    {
        [6.144] = MeasuringRange.FS6144,
        [4.096] = MeasuringRange.FS4096,
        [2.048] = MeasuringRange.FS2048,
        [1.024] = MeasuringRange.FS1024,
        [0.512] = MeasuringRange.FS0512,
        [0.256] = MeasuringRange.FS0256,
    };

    public Ads1115Board(string name)
        : base(name) => (Port, SerialSettings, IsBaudRateConfigured) =
            (FormatPortName(Bus, Address), new SerialSettings(BaudRate: 0), true);

    public override string Kind => "ads1115";

    public override Message DisplayName => SensorMessages.NamedConverter(Name);

    public override bool HasUniqueFormat => false;

    public override double? ExpectedRateHz => RateHz;

    public int Bus { get; init; } = 1;

    public int Address { get; init; } = 0x48;

    public double RangeVolts { get; init; } = 4.096;

    public double RateHz { get; init; } = 100;

    public Func<I2cConnectionSettings, I2cDevice> DeviceFactory { get; init; } = I2cDevice.Create;

    protected override (double Min, double Max) Range =>
        (Ads1115Link.ToVolts(short.MinValue, RangeVolts), Ads1115Link.ToVolts(short.MaxValue, RangeVolts));

    public override Board WithSettings(InputValues keys)
    {
        var bus = keys["bus"]?.GetInt32(0, 255) ?? Bus;
        var address = keys["address"]?.GetChoice([0x48, 0x49, 0x4A, 0x4B], item => $"0x{item:X2}") ?? Address;
        return this with
        {
            Bus = bus,
            Address = address,
            Port = FormatPortName(bus, address),
            RangeVolts = keys["range_v"]?.GetChoice(Ranges.Keys, volts => volts.ToString(CultureInfo.InvariantCulture))
                ?? RangeVolts,
            RateHz = keys["rate_hz"]?.GetNumber(1, Math.Floor(MaxConversionsPerSecond / Math.Max(1, Inputs.Count)))
                ?? RateHz,
        };
    }

    /// <summary>Fields 1 to 4 are the pins A0 to A3, by number or by name.</summary>
    public override string ParseField(InputValue field) => field.Text.ToUpperInvariant() switch
    {
        ['A', >= '0' and <= '3'] and var pin => pin,
        [>= '1' and <= '4' and var number] => $"A{number - '1'}",
        _ => throw field.CreateInvalidValueError(SettingsMessages.ExpectedPin),
    };

    public override IBoardDecoder CreateDecoder() => new LinesDecoder([.. Channels.Select(GetPinName)], ("t", 1e-6))
    {
        FieldTimeLabels = [.. Channels.Select(channel => $"t{GetPinName(channel)}")],
    };

    public override IBoardLink OpenOwnLink() =>
        new Ads1115Link(this, Ranges[RangeVolts], TimeProvider.System, Libc.SleepUntil);

    /// <summary>The numbers of the pins that are read.</summary>
    public IReadOnlyList<int> Inputs =>
        [.. Channels.Select(channel => GetPinName(channel)[1] - '0').Distinct().Order()];

    private static string GetPinName(BoardChannel channel) => channel.Field ?? "A0";

    private static string FormatPortName(int bus, int address) => $"/dev/i2c-{bus}:0x{address:X2}";
}

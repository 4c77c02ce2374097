using System.Text;

namespace RigGateway.Device.Boards;

/// <summary>A configured source of readings. Vendor-specific code is confined to each kind's directory.</summary>
internal abstract record Board(string Name)
{
    /// <summary>The most common first. 1200 is left out, since it sends some Arduinos to their bootloader.</summary>
    public static IReadOnlyList<int> CommonBaudRates { get; } = [9600, 38400, 115200, 57600, 19200, 230400, 4800, 2400];

    /// <summary>Its <c>kind</c> in the settings.</summary>
    public abstract string Kind { get; }

    public virtual Message DisplayName => SensorMessages.NamedBoard(Name);

    /// <summary>Null if the port is to be auto-detected.</summary>
    public string? Port { get; init; }

    public SerialSettings SerialSettings { get; init; } = new(CommonBaudRates[0]);

    /// <summary>Whether no other baud rate is to be tried.</summary>
    public bool IsBaudRateConfigured { get; init; }

    /// <summary>The channels that it provides, in the order of a <see cref="Reading"/>'s values.</summary>
    public IReadOnlyList<BoardChannel> Channels { get; private init; } = [];

    /// <summary>Whether its byte stream identifies its kind unambiguously.</summary>
    public virtual bool HasUniqueFormat => true;

    /// <summary>Whether its channels may come in separate lines, each at its own rate.</summary>
    public virtual bool HasClockPerChannel => false;

    /// <summary>Whether values that are no reading can appear in a reading's format.</summary>
    public virtual bool CanPrintOutliers => false;

    public virtual double? ExpectedRateHz => null;

    protected virtual (double Min, double Max) Range => (double.NegativeInfinity, double.PositiveInfinity);

    public virtual string? GetUnit(ChannelQuantity quantity) => null;

    /// <summary>
    /// Returns a copy with its section's settings applied. It reads every key that its kind supports.
    /// </summary>
    public abstract Board WithSettings(InputValues keys);

    public abstract string ParseField(InputValue field);

    public abstract IBoardDecoder CreateDecoder();

    /// <summary>Opens a board that is not on a serial port; null for one that is.</summary>
    public virtual IBoardLink? OpenOwnLink() => null;

    public Board WithChannels(IEnumerable<BoardChannel> channels) =>
        this with { Channels = [.. channels.Select(channel => channel.WithRange(Range.Min, Range.Max))] };

    /// <summary>Returns the last lines or packets of the bytes, each with its decoded value.</summary>
    public virtual IReadOnlyList<RawRow> DescribeRawBytes(byte[] bytes)
    {
        var (decoder, rows) = (CreateDecoder(), new List<RawRow>());
        foreach (var line in Encoding.Latin1.GetString(bytes).Split('\r', '\n').SkipLast(1).Where(line => line != ""))
        {
            var (rejectedCount, readings) = (decoder.RejectedCount, new List<Reading>());
            decoder.DecodeBytes(Encoding.Latin1.GetBytes($"{line}\n"), readings);
            rows.Add(new RawRow(
                RawRow.ToPrintable(line),
                readings is [var reading] ? DescribeReading(reading)
                : decoder.RejectedCount > rejectedCount ? SensorMessages.Skipped(decoder.LastRejection!)
                : SensorMessages.SkippedFirstLine));
        }

        return [.. rows.TakeLast(RawRow.MaxRowCount)];
    }

    protected Message DescribeReading(Reading reading) => Message.Join(
        "; ",
        Channels.Zip(reading.Values, (channel, value) => (Channels.Count > 1 ? $"{channel.Name}: " : Message.Empty)
            + (double.IsNaN(value) ? reading.Problem : channel.FormatReading(value)))
            .Where((_, index) => !(HasClockPerChannel && reading.IsAbsent(index))));

    /// <summary>Returns a copy with the common serial settings and the control line settings applied.</summary>
    protected Board WithPortSettings(InputValues keys, bool hasControlLines)
    {
        var (port, baud) = (keys["port"], keys["baud"]);
        var serialSettings =
            SerialSettings with { BaudRate = baud?.GetInt32(2400, 4_000_000) ?? SerialSettings.BaudRate };
        return this with
        {
            Port = port is null ? Port : port.GetFullPath(),
            IsBaudRateConfigured = baud is not null,
            SerialSettings = !hasControlLines ? serialSettings : serialSettings with
            {
                RtsCts = keys["rts_cts"]?.GetBoolean() ?? serialSettings.RtsCts,
                Dtr = keys["dtr"]?.GetBoolean() ?? serialSettings.Dtr,
                Rts = keys["rts"]?.GetBoolean() ?? serialSettings.Rts,
            },
        };
    }
}

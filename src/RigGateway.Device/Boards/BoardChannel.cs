namespace RigGateway.Device.Boards;

/// <param name="Field">The field's number or label; null for the board's default.</param>
internal sealed record BoardChannel(Channel Channel, string? Field = null)
{
    // A sensor that has saturated still has its noise.
    private const double SaturationRatio = 0.99;

    public string Name => Channel.Name;

    public string Board => Channel.Board;

    public double Scale { get; init; } = 1;

    public double Offset { get; init; }

    /// <summary>
    /// The unit of a reading after scale and offset, and its conversion factor to the channel's unit.
    /// </summary>
    public (string Symbol, double Factor) InputUnit { get; init; } = (Channel.Unit, 1);

    /// <summary>
    /// Takes a unit that the board prints, and returns the factor that converts a reading in it to the given unit, or
    /// NaN if it contradicts the settings. Null if printed units are ignored.
    /// </summary>
    public Func<string, double>? PrintedUnitConverter { get; init; }

    /// <summary>The sensor's full scale, in the configured unit.</summary>
    public double? FullScale { get; init; }

    /// <summary>The board's range, in the channel's unit.</summary>
    public (double Min, double Max) Range { get; private init; } = (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Whether the sensor is at its upper limit, so that the true value may be any higher.</summary>
    public bool IsSaturated(double value)
    {
        if (value >= Range.Max)
        {
            return true;
        }

        return FullScale is { } fullScale && value >= SaturationRatio * fullScale * InputUnit.Factor;
    }

    public double ConvertReading(double reading) => (reading * Scale + Offset) * InputUnit.Factor;

    public BoardChannel WithRange(double min, double max) =>
        this with
        {
            Range =
            (Math.Min(ConvertReading(min), ConvertReading(max)), Math.Max(ConvertReading(min), ConvertReading(max)))
        };

    /// <summary>Formats a reading with its unit conversion, such as "1590 mL/min = 26.5 mL/s".</summary>
    public Message FormatReading(double reading) => InputUnit.Symbol == Channel.Unit
        ? Message.Join(" ", Numbers.Format(ConvertReading(reading), "0.###"), Channel.Unit == "" ? null : Channel.Unit)
        : Message.Concat(
            $"{reading * Scale + Offset:0.###} {InputUnit.Symbol} = {ConvertReading(reading):0.0} {Channel.Unit}");
}

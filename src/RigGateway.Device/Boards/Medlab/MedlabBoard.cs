namespace RigGateway.Device.Boards.Medlab;

/// <summary>A Medlab EG02000, with its two pressure inputs.</summary>
internal sealed record MedlabBoard(string Name) : Board(Name)
{
    public override string Kind => "medlab";

    public override Message DisplayName =>
        Name == Channel.Pressure ? SensorMessages.PressureBoard : SensorMessages.NamedPressureBoard(Name);

    /// <summary>The status codes which indicate that an input has no transducer.</summary>
    public IReadOnlyList<int> DisconnectedStatusCodes { get; init; } = [];

    protected override (double Min, double Max) Range => (MedlabDecoder.MinMmHg, MedlabDecoder.MaxMmHg);

    public override Board WithSettings(
        InputValues keys) => (MedlabBoard)WithPortSettings(keys, hasControlLines: false) with
        {
            DisconnectedStatusCodes = keys["status_lost"] is { } codes
            ? [.. codes.Text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
                .Select(code => (codes with { Text = code }).GetInt32(0, 127))]
            : DisconnectedStatusCodes,
        };

    public override string ParseField(InputValue field) => $"{field.GetInt32(1, 2)}";

    public override IBoardDecoder CreateDecoder() =>
        new MedlabDecoder([.. Channels.Select(channel => int.Parse(channel.Field ?? "1"))], DisconnectedStatusCodes);

    /// <summary>The last few readings, and the last of every other kind of packet.</summary>
    public override IReadOnlyList<RawRow> DescribeRawBytes(byte[] bytes)
    {
        var (decoder, rows, otherRows) = (CreateDecoder(), new List<RawRow>(), new SortedDictionary<int, RawRow>());
        int[] starts = [.. Enumerable.Range(0, bytes.Length).Where(index => bytes[index] >= 0x80)];
        foreach (var packet in starts.Zip(starts.Skip(1), (from, to) => bytes[from..to]))
        {
            List<Reading> readings = [];
            decoder.DecodeBytes(packet, readings);
            if (packet is [>= 0xC0 and < 0xD0, _, _])
            {
                rows.AddRange(readings.TakeLast(1).Select(reading =>
                    new RawRow(RawRow.FormatHex(packet), DescribeReading(reading) + DescribeUnusedInput(packet))));
                continue;
            }

            var (kind, meaning) = packet switch
            {
                [>= 0xD0 and < 0xE0, var firstCode, var secondCode] =>
                    (0, SensorMessages.StatusPacket(firstCode, secondCode)),
                [< 0xC0, ..] when packet.Length == 9 => (1, SensorMessages.StatisticsPacket),
                _ => (2, SensorMessages.UnknownPacket),
            };
            otherRows[kind] = new RawRow(RawRow.FormatHex(packet), meaning);
        }

        return [.. rows.TakeLast(RawRow.MaxRowCount), .. otherRows.Values];
    }

    // A transducer on the other input is the most likely reason for none on this one.
    private Message DescribeUnusedInput(byte[] packet) => Message.Join(
        "",
        from field in (int[])[1, 2]
        let mmHg = MedlabDecoder.DecodePressure(packet, field)
        where mmHg is > MedlabDecoder.MinMmHg and not 0 && Channels.All(item => (item.Field ?? "1") != $"{field}")
        select SensorMessages.UnusedInput(field, mmHg));
}

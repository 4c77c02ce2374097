using System.Text;
using RigGateway.Device.Boards;
using RigGateway.Device.Sensors;
using RigGateway.Rig.Replay;

namespace RigGateway.Host.Doctor;

/// <param name="Configured">The board configured for this port.</param>
/// <param name="Detected">The board that was recognised on it.</param>
internal sealed record PortObservation(
    string Port, Board? Configured, Board? Detected, IReadOnlyList<PortRead> Reads, Message? Error = null)
{
    // A few bytes are truncated when a port is opened. A higher fraction of rejected packets indicates a bad cable.
    private const double MaxLossRatio = 0.02;

    /// <param name="now">When the listening ended.</param>
    /// <param name="missingChannels">The channels whose boards were detected on no port.</param>
    public CheckResult CheckPort(
        HardwareConfiguration hardware, IReadOnlyList<string> missingChannels, double now) => this switch
        {
            { Error: { } error } => CheckResult.CreateFailure(Port, error),
            { Detected: { Name: UnknownBoard.Name } probe } =>
                UnknownBoard.DescribeBoard(Port, probe, Reads, hardware, missingChannels),
            { Detected: { } detected, Configured: { } expected } when detected.Name != expected.Name =>
                CheckResult.CreateFailure(
                Port, DoctorMessages.WrongBoard(detected.DisplayName, expected.DisplayName), DoctorMessages.SwapPorts),
            { Detected: { } detected } when hardware.FindBoard(
                detected.Name) is { IsBaudRateConfigured: true, SerialSettings.BaudRate: var configuredBaudRate }
                && configuredBaudRate != Reads[^1].BaudRate => CheckResult.CreateFailure(
                    Port,
                    DoctorMessages.WrongBaud(detected.DisplayName, Reads[^1].BaudRate, configuredBaudRate),
                    DoctorMessages.ChangeBaud),
            { Detected: { } detected } => CheckSamples(hardware, detected, now) with
            {
                Raw = detected.DescribeRawBytes([.. Reads.SelectMany(read => read.Bytes)]),
            },
            { Reads: [] } => CheckResult.CreateNote(Port, DoctorMessages.Silent, DoctorMessages.CheckPower),
            _ => DescribeUnknownBytes(),
        };

    private CheckResult DescribeUnknownBytes() => CheckResult.CreateNote(
        Port, DoctorMessages.UnknownBytes(Reads.Sum(read => read.Bytes.Length)), DoctorMessages.CaptureBytes) with
    {
        Raw =
        [..
            from read in Reads
            group read by read.BaudRate into attempt
            let bytes = attempt.SelectMany(read => read.Bytes).Take(RawRow.MaxBytes).ToArray()
            select new RawRow(
                RawRow.FormatHex(bytes),
                DoctorMessages.BytesAsText(attempt.Key, RawRow.ToPrintable(Encoding.Latin1.GetString(bytes))))
        ],
    };

    private CheckResult CheckSamples(HardwareConfiguration hardware, Board board, double now)
    {
        var feed = new SensorFeed(hardware, board);
        feed.OnPortOpened(Port);
        var values = Reads.SelectMany(read => feed.DecodeSamples(read.Time, read.Bytes))
            .ToLookup(entry => entry.Channel.Name, entry => entry.Sample.Value);
        foreach (var channel in board.Channels)
        {
            if (feed.GetState(now, channel) is (not SensorState.Ok, var detail))
            {
                return CheckResult.CreateFailure(
                    Port, FormatPrefix(channel) + detail, DoctorMessages.ListenLonger(board.DisplayName));
            }
        }

        var ranges = board.Channels.Select(channel => FormatPrefix(channel) + DescribeRange(channel));
        var rates = board.Channels.Select(channel => Numbers.Format(feed.GetRateHz(channel), "0.0")).Distinct();
        var baudRate = Reads[^1].BaudRate;
        var description = DoctorMessages.Samples(
            baudRate > 0 ? DoctorMessages.BoardAtBaud(board.DisplayName, baudRate) : board.DisplayName,
            Message.JoinWithAnd(rates), Message.Join(", ", ranges), feed.RejectedCount);
        return feed.RejectedCount > 2 + MaxLossRatio * values.First().Count()
            ? CheckResult.CreateWarning(Port, description, DoctorMessages.DamagedPackets)
            : CheckResult.CreateOk(Port, description);

        Message DescribeRange(BoardChannel channel)
        {
            var (min, max, unit) = (values[channel.Name].Min(), values[channel.Name].Max(), channel.Channel.Unit);
            return channel.Channel.Quantity == ChannelQuantity.Pressure
                ? DoctorMessages.RawRange(min, max, unit)
                : DoctorMessages.Range(min, max, unit);
        }

        Message FormatPrefix(BoardChannel channel) => board.Channels.Count > 1 ? $"{channel.Name}: " : "";
    }
}

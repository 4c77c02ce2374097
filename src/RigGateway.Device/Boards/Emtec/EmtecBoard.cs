namespace RigGateway.Device.Boards.Emtec;

internal sealed record EmtecBoard : Board
{
    public EmtecBoard(string name)
        : base(name) => SerialSettings = new SerialSettings(38400);

    public override string Kind => "emtec";

    public override Message DisplayName =>
        Name == Channel.Flow ? SensorMessages.FlowMeter : SensorMessages.NamedFlowMeter(Name);

    public override string? GetUnit(ChannelQuantity quantity) => quantity == ChannelQuantity.Flow ? "mL/min" : null;

    public override Board WithSettings(InputValues keys) => WithPortSettings(keys, hasControlLines: true);

    public override string ParseField(InputValue field) => $"{field.GetInt32(1, EmtecDecoder.MaxFieldCount)}";

    public override IBoardDecoder CreateDecoder() =>
        new EmtecDecoder([.. Channels.Select(channel => channel.Field is { } field ? int.Parse(field) : (int?)null)]);
}

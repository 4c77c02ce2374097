using System.Runtime.CompilerServices;

namespace RigGateway.Messages;

[InterpolatedStringHandler]
internal readonly struct MessageBuilder(int literalLength, int formattedCount)
{
    private readonly List<Message?> _parts = new(formattedCount + Math.Min(literalLength, formattedCount + 1));

    public void AppendLiteral(Message text) => _parts.Add(text);

    public void AppendFormatted(Message? message) => _parts.Add(message);

    public void AppendFormatted(double? number, string? format = null) => _parts.Add(Numbers.Format(number, format));

    public Message ToMessage() => new CompositeMessage([.. _parts.OfType<Message>()]);
}

namespace RigGateway.Messages;

/// <summary>A failure of a file, a port or a line, with a cause that a user reads.</summary>
internal sealed class LocalizedIOException(Message message, Exception? inner = null)
    : IOException(message.ToString(), inner), ILocalizedException
{
    public Message LocalizedMessage => message;
}

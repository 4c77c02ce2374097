namespace RigGateway.Host.Scheduling;

/// <summary>A queue or a buffer is full. It becomes an HTTP 429.</summary>
internal sealed class TooManyRequestsException(Message message) : Exception($"{message}"), ILocalizedException
{
    public Message LocalizedMessage => message;
}

using System.Runtime.ExceptionServices;
using System.Text.Json.Serialization;

namespace RigGateway.Host.Jobs;

/// <param name="Code">Null unless the request was invalid.</param>
/// <param name="Trace">Of an unexpected exception: its type, text and stack.</param>
internal sealed record WorkerError(
    [property: JsonConverter(typeof(MessageReferenceConverter))] Message Message, string? Code = null,
    MessageValues? Values = null, string? Field = null, string? Trace = null)
{
    public static WorkerError FromException(Exception exception) => exception switch
    {
        ValidationException { Error: var error } => new(error.Message, error.Code, error.Values, error.Field),
        _ when exception.GetBaseException() is OutOfMemoryException => new(JobMessages.OutOfMemory),
        _ => new(exception.GetBaseException().GetLocalizedMessage(), Trace: exception.ToString()),
    };

    /// <summary>The stack of the returned exception begins with the worker's, so the gateway's log has both.</summary>
    public Exception ToException() => Code is null
        ? ExceptionDispatchInfo.SetRemoteStackTrace(
            new LocalizedIOException(JobMessages.Failed(Message, JobMessages.UseALaptop)), Trace ?? "")
        : new ValidationException(new ValidationError(Code, Message) { Values = Values, Field = Field });
}

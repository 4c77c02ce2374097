namespace RigGateway;

/// <summary>Why a request was rejected. Programs read the code and the values; people read the message.</summary>
/// <param name="Code">In kebab-case. It stays the same when the wording changes.</param>
/// <param name="Message">It names the field, its value and the remedy.</param>
internal sealed record ValidationError(string Code, Message Message)
{
    /// <summary>
    /// The values of the original message. They are kept when a caller wraps that message in another.
    /// </summary>
    public MessageValues? Values { get; init; } = Message.Values;

    public string? Field { get; init; }

    public int? Line { get; init; }

    public ValidationError WithLine(int line) =>
        this with { Line = line, Message = InputMessages.OnLine(line, Message) };
}

/// <summary>Becomes exit status 2, an HTTP 400, or a command's reply.</summary>
internal sealed class ValidationException(ValidationError error) : Exception, ILocalizedException
{
    public ValidationException(string code, Message message)
        : this(new ValidationError(code, message))
    {
    }

    public ValidationError Error => error;

    public Message LocalizedMessage => error.Message;

    public override string Message => error.Message.ToString();
}

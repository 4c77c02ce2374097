namespace RigGateway.Messages;

internal interface ILocalizedException
{
    Message LocalizedMessage { get; }
}

internal static class LocalizedExceptions
{
    /// <summary>The text of an exception from .NET or a library stays in English.</summary>
    public static Message GetLocalizedMessage(this Exception error) =>
        (error as ILocalizedException)?.LocalizedMessage ?? new VerbatimMessage(error.Message);
}

namespace RigGateway.Host.Http;

internal static class Problems
{
    public static ProblemResult CreateNotFound(Message detail) => new(StatusCodes.Status404NotFound, detail);

    public static ProblemResult CreateRecordingNotFound(string id) =>
        CreateNotFound(HttpMessages.NoRecording(NameSuggester.TruncateText(id)));

    public static ProblemResult CreateTooManyRequests(Message detail) =>
        new(StatusCodes.Status429TooManyRequests, detail);

    public static ProblemResult CreateDiskFull() =>
        new(StatusCodes.Status507InsufficientStorage, HttpMessages.DiskFull);

    /// <param name="extensions">Additional members of the problem.</param>
    public static ProblemResult FromValidationError(
        ValidationError error, int status = StatusCodes.Status400BadRequest,
        params (string Name, object? Value)[] extensions) => new(status, error.Message)
        {
            Extensions =
                [("code", error.Code), ("values", error.Values), ("field", error.Field), ("line", error.Line),
                    .. extensions],
        };
}

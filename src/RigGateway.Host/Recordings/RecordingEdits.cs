using Microsoft.Data.Sqlite;
using RigGateway.Files.Recordings;
using RigGateway.Host.Http;

namespace RigGateway.Host.Recordings;

/// <param name="Notes">Empty to remove them. An omitted field is unchanged.</param>
internal sealed record RecordingChange(string? Name, string? Notes);

internal sealed record MarkChange(string? Text);

internal static class RecordingEdits
{
    private static readonly InputDefinition Name = new("name", "What the recording is called");
    private static readonly InputDefinition Notes = new("notes", "What was set by hand");
    private static readonly InputDefinition Text = new("text", "What the mark says");

    public static IResult UpdateRecording(string id, RecordingChange body, RecordingStore store) => EditRecording(
        id, store, () =>
    {
        var name = body is { Name: null, Notes: not null } ? null : ValidateLine(Name, body.Name, Labels.MaxNameLength);
        if (body.Notes is not null)
        {
            store.SetNotes(id, Labels.NormalizeLines(body.Notes) is { Length: <= Labels.MaxNotesLength } notes
                ? notes
                : throw Notes.CreateError("too-long", RecordingMessages.NotesTooLong(Labels.MaxNotesLength)));
        }

        if (name is not null)
        {
            store.RenameRecording(id, name);
        }

        return new LocalizedJsonResult(store.ReadSummary(id));
    });

    public static IResult RenameMark(string id, long mark, MarkChange body, RecordingStore store) =>
        EditRecording(id, store, () =>
            CreateMarkResult(store.RenameMark(id, mark, ValidateLine(Text, body.Text, Labels.MaxMarkLength))));

    public static IResult RemoveMark(string id, long mark, RecordingStore store) =>
        EditRecording(id, store, () => CreateMarkResult(store.RemoveMark(id, mark)));

    private static IResult CreateMarkResult(bool found) =>
        found ? Results.NoContent()
            : Problems.CreateNotFound(RecordingMessages.NoSuchMark);

    private static string ValidateLine(InputDefinition input, string? text, int maxLength) =>
        Labels.NormalizeText(text) is { } normalized && normalized.Length <= maxLength
            ? normalized
            : throw input.CreateError("too-long", RecordingMessages.BadLabel(input.Field, maxLength));

    private static IResult EditRecording(string id, RecordingStore store, Func<IResult> edit)
    {
        try
        {
            return RecordingRoutes.RunIfNotRecording(id, store, edit);
        }
        catch (SqliteException error)
        {
            return error.SqliteErrorCode == Database.Full || store.IsFull
                ? Problems.CreateDiskFull()
                : new ProblemResult(StatusCodes.Status409Conflict, RecordingMessages.EditFailed);
        }
    }
}

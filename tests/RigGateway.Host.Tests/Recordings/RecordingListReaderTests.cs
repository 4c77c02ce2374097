using System.Text.Json.Nodes;
using RigGateway.Files.Recordings;
using RigGateway.Host.Recordings;

namespace RigGateway.Host.Tests.Recordings;

public sealed class RecordingListReaderTests : IDisposable
{
    private readonly TemporaryDirectory _data = new();
    private readonly RecordingStore _store;
    private readonly RecordingListReader _list;

    public RecordingListReaderTests()
    {
        _store = new RecordingStore(_data.Root);
        _list = new RecordingListReader(_store);
        Directory.CreateDirectory(_store.DirectoryPath);
        File.Copy(Repository.GetPath("tests/Samples/version-2/recording.sqlite"), _store.GetPath("0001-a"));
        _store.RenameRecording("0001-a", "first");
    }

    [Fact]
    public async Task It_follows_edits_and_files_that_are_copied_in_damaged_or_taken_away()
    {
        Assert.Equal(["first"], await ReadNamesAsync());

        _store.RenameRecording("0001-a", "again");
        Assert.Equal(["again"], await ReadNamesAsync());

        File.Copy(_store.GetPath("0001-a"), _store.GetPath("0002-b"));
        Assert.Equal(["again", "again"], await ReadNamesAsync());

        await File.WriteAllTextAsync(_store.GetPath("0002-b"), "no database", TestContext.Current.CancellationToken);
        File.Delete(_store.GetPath("0001-a"));
        Assert.Equal(["0002-b"], await ReadNamesAsync());
    }

    [Fact]
    public void A_recording_that_has_not_changed_is_not_opened_again() =>
        Assert.Same(_store.ListRecordings().Single(), _store.ListRecordings().Single());

    public void Dispose() => _data.Dispose();

    private async Task<IEnumerable<string>> ReadNamesAsync() =>
        JsonNode.Parse(await _list.ReadJsonAsync(MessageFormatter.Default))!.AsArray().Select(
            recording => (string)recording!["name"]!);
}

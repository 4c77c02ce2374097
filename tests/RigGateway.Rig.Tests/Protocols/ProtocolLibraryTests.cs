using System.Text;
using RigGateway.Device.Pacing;
using RigGateway.Rig.Live;
using RigGateway.Rig.Protocols;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Rig.Tests.Protocols;

public sealed class ProtocolLibraryTests : IDisposable
{
    private readonly FastRig _rig = new FastRig().ExecuteCommand("stop").AdvanceTime(1);

    private ProtocolLibrary Library => _rig.Pipeline.Protocols;

    [Fact]
    public void The_catalogue_has_the_texts_of_the_shipped_protocols()
    {
        Assert.All(Library.ReloadFiles(), stored => Assert.Equal(
            GetTexts(ProtocolParser.Parse(stored.Text, new SafetyLimits(), _ => null)), GetTexts(stored.Protocol!)));

        static IEnumerable<string> GetTexts(Protocol protocol) => protocol.Cues.Select(cue => cue.Text)
            .Concat([protocol.Name, protocol.About]).Select(text => $"{text}");
    }

    [Theory]
    [InlineData("utf-8", "")]
    [InlineData("utf-8", "👍")]
    [InlineData("latin1", "")]
    public void Files_that_an_earlier_release_read_keep_their_text(string encodingName, string emoji)
    {
        string[] prompts = ["Presión alta", "Año", "¿Qué pasa?", "Cierra la válvula", "37 °C", "µL", "Él está aquí"];
        var directory = Directory.CreateDirectory(Path.Combine(_rig.Settings.DataDirectory, "protocols"));
        var random = new Random(1);
        var expected = Enumerable.Range(0, ProtocolLibrary.MaxListed).ToDictionary(
            index => $"old-{index}",
            index => $"name Old {emoji}\n" + string.Concat(
                random.GetItems(prompts, 1 + index).Select(prompt => $"hold seconds=10\nprompt {prompt}\n")));
        foreach (var (id, text) in expected)
        {
            File.WriteAllBytes($"{directory}/{id}.txt", Encoding.GetEncoding(encodingName).GetBytes(text));
        }

        Library.MigrateFiles();

        Assert.Equal(
            expected, Library.All.Where(stored => !stored.Shipped).ToDictionary(file => file.Id, file => file.Text));
        Assert.Equal(expected["old-99"], Library.SaveProtocol("old-99", expected["old-99"]).Text);
        Assert.Equal(emoji != "", directory.GetFiles().Any(file => File.ReadAllBytes(file.FullName) is [0xEF, ..]));
    }

    [Fact]
    public void A_stored_file_keeps_its_reading_of_an_ambiguous_number_with_a_warning_but_a_new_one_is_rejected()
    {
        const string Text = "repeat 2\nhold bpm=100 seconds=1,200\nend";
        const string Warning =
            "Line 2: seconds=1,200 is taken as 1.2. 1,200 can be read in two ways. Write 1200 or 1.200.";
        var directory = Directory.CreateDirectory(Path.Combine(_rig.Settings.DataDirectory, "protocols"));
        File.WriteAllText(Path.Combine(directory.FullName, "old.txt"), Text);

        var old = Library.ReloadFiles().Single(stored => stored.Id == "old").Protocol!;

        Assert.Equal((2.4, Warning), (old.Seconds, old.Warning?.ToString()));
        Assert.Equal(
            Warning, _rig.ExecuteCommand("protocol", "{'name':'old'}").GetLast<ProtocolMessage>().Warning?.ToString());
        Assert.Contains(
            "two ways", Assert.Throws<ValidationException>(() => Library.SaveProtocol("new", Text)).Message);
        Assert.Contains(
            "input.ambiguous-number", _rig.SendCommand("protocol", "{'text':'hold seconds=1,200'}").GetIds());
    }

    [Fact]
    public void A_run_goes_on_as_it_began_and_says_when_its_stored_protocol_has_changed()
    {
        Library.SaveProtocol("mine", "hold bpm=40 seconds=60");
        _rig.ExecuteCommand("protocol", "{'name':'mine'}");

        Library.SaveProtocol("other", "hold beats=1");
        Assert.False(_rig.AdvanceTime(2).GetLast<ProtocolMessage>().Changed);

        Library.SaveProtocol("mine", "hold bpm=140 seconds=60");
        Assert.Equal(
            (true, 40), (_rig.AdvanceTime(2).GetLast<ProtocolMessage>().Changed, _rig.GetLast<PacingMessage>().Bpm));
        Assert.False(_rig.ExecuteCommand("protocol", "{'name':'mine'}").GetLast<ProtocolMessage>().Changed);
    }

    [Fact]
    public void Each_change_moves_its_own_revision_and_no_other()
    {
        Library.ReloadFiles();

        Assert.Equal((false, true, false), GetChangedRevisions(() => Library.SaveProtocol("mine", "hold beats=1")));
        Assert.Equal((false, false, false), GetChangedRevisions(() => Library.ReloadFiles()));
        Assert.Equal((false, true, false), GetChangedRevisions(() => Library.DeleteProtocol("mine")));
        Assert.Equal((false, false, true), GetChangedRevisions(_rig.Pipeline.PracticeRevision.Increment));
    }

    public void Dispose() => _rig.Dispose();

    private (bool Recordings, bool Protocols, bool Practice) GetChangedRevisions(Action change)
    {
        var before = _rig.AdvanceTime(0.1).GetLast<RevisionsMessage>();
        change();
        var after = _rig.AdvanceTime(0.1).GetLast<RevisionsMessage>();
        return (after.Recordings != before.Recordings, after.Protocols != before.Protocols,
            after.Practice != before.Practice);
    }
}

using RigGateway.Device.Valve;
using RigGateway.Files.Exports;
using RigGateway.Files.Recordings;
using RigGateway.Files.Signals;
using RigGateway.Models.Signals;
using RigGateway.Rig.Live;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Rig.Tests.Recordings;

/// <summary>A recording and its exports keep the floor, the channels' clocks and distances, and the source.</summary>
public sealed class RecordedContextTests : IDisposable
{
    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Theory]
    [InlineData("{}")]
    [InlineData("{'probe':'inflow'}")]
    public void The_demos_twin_knows_the_floor_from_the_start(string demoParameters)
    {
        using var rig = new FastRig().AdvanceTime(1).ExecuteCommand("demo", demoParameters).AdvanceTime(12);

        Assert.DoesNotContain(
            rig.Published.OfType<TwinMessage>().SelectMany(twin => twin.Findings ?? []),
            result => result.Code == "estimated-floor");
        Assert.Equal(0, rig.GetLast<TwinMessage>().FloorMmHg);
    }

    [Fact]
    public async Task The_floor_and_the_distal_channel_are_read_without_a_flag()
    {
        using var rig = new FastRig().ExecuteCommand("demo", "{'distal':true}").AdvanceTime(5)
            .ExecuteCommand("twin", "{'mode':'manual','floor_mmhg':33}").AdvanceTime(2);

        var copies = await RecordAndReadAsync(rig);

        Assert.All(copies, signals => Assert.Equal(
            (0, 0.6, true, false, 1),
            (signals.RestingFloorMmHg, signals.DistalChannel?.Channel.DistanceM, signals.DistalChannel?.SharesClock,
                signals.Replayed, signals.ExtraSignals.Count)));
        Assert.All(copies, signals => Assert.InRange(signals.Distal!.GetMean()!.Value, 90, 115));
    }

    [Fact]
    public async Task A_replay_stays_marked_and_keeps_its_separate_clock()
    {
        var pressure = new Signal(Enumerable.Range(0, 1000).Select(i => 100.0 + i % 100 / 5.0).ToArray(), 100);
        var file = new RecordedSignals
        {
            Pressure = pressure,
            ExtraSignals = [new ExtraSignal(Channel.CreatePressure("femoral", "second"), pressure, SharesClock: false)],
        };
        using var rig = new FastRig(source: _ => SampleSource.CreateReplay(file, ValveAddress.None)).AdvanceTime(1);

        var copies = await RecordAndReadAsync(rig);

        Assert.All(copies, signals => Assert.Equal(
            (true, "femoral", false, null),
            (signals.Replayed, signals.DistalChannel?.Channel.Name, signals.DistalChannel?.SharesClock,
                signals.RestingFloorMmHg)));
        var named = SignalReader.ReadSignals([_directory["export.csv"]], new() { DistalColumn = "femoral" });
        Assert.False(named.DistalChannel!.SharesClock);
    }

    /// <summary>The recording itself, and then its CSV and its workbook.</summary>
    private async Task<List<RecordedSignals>> RecordAndReadAsync(FastRig rig)
    {
        await rig.ExecuteCommand("record", "{'seconds':3}").AdvanceTime(5).Pipeline.Recorder.WaitUntilSavedAsync();
        List<string> paths = [rig.Pipeline.Recordings.GetPath(rig.GetLast<RecordingMessage>().Recording!)];
        using var file = new RecordingFile(paths[0]);
        foreach (var format in (ExportFormat[])[ExportFormat.Csv, ExportFormat.Xlsx])
        {
            paths.Add(_directory[$"export{format.Extension}"]);
            await using var output = File.Create(paths[^1]);
            format.Write(file, output, new ExportOptions(_ => { }));
        }

        return paths.ConvertAll(path => SignalReader.ReadSignals([path], new()));
    }
}

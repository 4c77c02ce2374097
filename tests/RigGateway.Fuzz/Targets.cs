using System.IO.Compression;
using System.Text;
using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Emtec;
using RigGateway.Device.Boards.Lines;
using RigGateway.Device.Boards.Medlab;
using RigGateway.Device.Pacing;
using RigGateway.Files.Backups;
using RigGateway.Files.Signals;
using RigGateway.Files.Tables;
using RigGateway.Host.Settings;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;
using RigGateway.Rig.Protocols;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Fuzz;

/// <param name="Check">Throws if the parser does anything but reject the input or return a valid result.</param>
internal sealed record Target(Action<byte[]> Check, params byte[][] Seeds);

internal static class Targets
{
    private static readonly string[] Commands =
        ["pace", "stop", "reset", "twin", "calibrate", "demo", "protocol", "reflex", "mark", "trigger", "start"];

    private static readonly Lazy<FastRig> Rig = new(() => new FastRig().AdvanceTime(5));
    private static readonly Lazy<TemporaryDirectory> DataDirectory = new();

    public static Dictionary<string, Target> All { get; } = new()
    {
        ["pressure"] = new(
            bytes => FuzzDecoder(bytes, () => new MedlabDecoder([1, 2], [7]), -99, 300),
            [.. BoardBytes.EncodePressure(80, 81, 82, 83, 84, 85, 200), 0xD0, 1, 2, 0x80, .. new byte[8]]),
        ["flow"] = new(
            bytes => FuzzDecoder(bytes, () => new EmtecDecoder([null]), -1e5, 1e5), BoardBytes.EncodeFlow(1, -20, 300),
            GetBytes("\n00 00 87 1.00 1590 1 1 +38\n00 00 87 1.00 ---- 1 1 +38\n")),
        ["lines"] = new(
            bytes => FuzzDecoder(bytes, () => new LinesDecoder(["2", "Q"], ("1", 1e-3)), -1e15, 1e15),
            GetBytes("\n10,1.5 Q:3\n20,nan Q:-4\n30,2 Q:5\n40,2 Q:5\nReady\n50;1,5;Q=2e1\n")),
        ["commands"] = new(
            FuzzCommand, GetBytes("""0{"id":"a","bpm":72,"duty":0.4}"""),
            GetBytes("""3{"model":"wk4p","mode":"manual","r":1,"c":1e-1,"zc":0.1,"l":0.01,"floor_mmhg":7}"""),
            GetBytes("""4{"step":"zero","mmhg":0}"""), GetBytes("""5{"air":1,"r":2,"manual":true,"probe":"inflow"}"""),
            GetBytes("""6{"text":"hold beats=2\n0.8"}"""),
            GetBytes("""7{"on":true,"gain":2,"set_point_mmhg":90}"""), GetBytes("""8{"text":"\u00e9"}""")),
        ["protocols"] = new(
            IgnoreValidationErrors(FuzzProtocol), GetBytes("rr\n800\n0,9\n"), GetBytes(
                "version 1\nname a\nrecord\nrepeat 2\nramp bpm=70 duty=0.3 seconds=2\nsinus swing=3 breath=2 beats=2\n"
                + "end\nmark x\nirregular seed=2 spread=0.1 beats=2\npremature every=2 early=0.7 beats=3\nintervals "
                + "file=a\nprompt b\nrecord-stop\n")),
        ["settings"] = new(
            IgnoreValidationErrors(FuzzSettings),
            GetBytes(
                "version = 1\nid = a # b\nvalve = file:x\nlisten = '::1'\nuplink = mqtt://a:b@c:1\nmax_bpm = "
                + "1e2\ntwin=wk3\nflow_port = /a\n")),
        ["files"] = new(
            IgnoreValidationErrors(AssertSignals),
            FuzzTable("time_s,pressure_mmHg,flow_mL_s,valve\n", i => $"0.{i:00},{80 + i},{i}.5,{i / 8}\n"),
            FuzzTable("# Rate: 100 Hz\n\"Zeit (ms)\";\"Druck [kPa]\"\r\n", i => $"{i}0;1{i},5\r\n"),
            FuzzTable("Time\tAoP\n\tmmHg\n", i => $"12:00:01.{i:00}\t{90 + i}\n"),
            FuzzTable("Real Time Pressure\n", i => $" 8{i}.00\n"),
            FuzzTable("Interval=\t0.01 s\nChannelTitle=\tPressure\nUnitName=\tmmHg\n", i => $"0.{i:00}\t{90 + i}\n"),
            FuzzTable("12:00:01.000 -> time_ms,pressure\n", i => $"12:00:01.{i / 3}00 -> {i}0,{90 + i}\n"),
            FuzzTable("", i => $"[12:00:01::{i:00}0] Pressure: {90 + i} mmHg, Flow={i}0\n"),
            FuzzTable(
                "fs: 1 kHz\nUnits: s, kPa\nCH1: Absolute pressure\nt,CH1\n",
                i => $"{(i % 9 < 2 ? i : "")},11{i % 9}\n"),
            FuzzTable("a.acq\n5 msec/sample\n1 channels\nABP\nmmHg\nmin\tCH1\n\t12\n", i => $"0.{i:00}\t{90 + i}\n"),
            FuzzEdf()),
        ["wfdb"] = new(
            IgnoreValidationErrors(FuzzWfdb),
            GetBytes("r 2 100 50\nr.dat 212x2:1+4 2(-9)/mmHg 12 0 0 0 0 ABP\nr.dat 212 1/mL/s 12 0 0 0 0 Q\n"),
            GetBytes("r/2 1 125 9\nr_layout 0\nr_0001 9\n")),
        ["backups"] = new(
            IgnoreValidationErrors(FuzzBackup), CreateSmallBackup(), CreateSmallBackup(CompressionLevel.NoCompression)),
    };

    private static byte[] GetBytes(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] FuzzTable(string heading, Func<int, string> row) =>
        GetBytes(heading + string.Concat(Enumerable.Range(0, 12).Select(row)));

    private static void AssertCondition(bool sound, string what) =>
        _ = sound ? 0 : throw new InvalidOperationException(what);

    private static Action<byte[]> IgnoreValidationErrors(Action<byte[]> check) => bytes =>
    {
        try
        {
            check(bytes);
        }
        catch (ValidationException error)
        {
            AssertCondition(error.Message.Length < 2000, "a refusal repeats too much of the input");
        }
    };

    private static void FuzzDecoder(byte[] bytes, Func<IBoardDecoder> make, double lowest, double highest)
    {
        var (whole, split, decoder) = (new List<Reading>(), new List<Reading>(), make());
        make().DecodeBytes(bytes, whole);
        Array.ForEach(bytes, one => decoder.DecodeBytes([one], split));
        AssertCondition(
            whole.SelectMany(reading => reading.Values).SequenceEqual(split.SelectMany(reading => reading.Values)),
            "the result depends on how the bytes are split");
        AssertCondition(
            whole.All(reading =>
                reading.Problem is not null || reading.Values.All(it => it >= lowest && it <= highest)),
            "a reading is out of range");
    }

    // The first byte chooses the command.
    private static void FuzzCommand(byte[] bytes)
    {
        var rig = Rig.Value;
        rig.Published.Clear();
        rig.Pipeline.Dispatcher.SubmitCommandAsync(
            new CommandRequest(
                Commands[Math.Abs(bytes.FirstOrDefault() - '0') % Commands.Length], [.. bytes.Skip(1)],
                Role.Instructor));
        rig.AdvanceTime(0.02).Published.ForEach(message => RigJsonContext.Codec.SerializeToUtf8Bytes(message));
        AssertCondition(rig.Published.OfType<ReplyMessage>().Count() == 1, "there is not exactly one reply");
        AssertCondition(rig.Pipeline.Pump.Rhythm is not { } rhythm || IsSafe(rhythm), "the rhythm is not safe");
    }

    private static void FuzzProtocol(byte[] bytes) =>
        AssertCondition(
            ProtocolParser.Parse(TextFile.DecodeText(bytes), new SafetyLimits(), _ => "0.8\n0.7")
                .Beats.All(IsSafe),
            "a beat is not safe");

    private static bool IsSafe(Rhythm beat) =>
        beat is { Bpm: >= 30 and <= 180, Timing: { SystoleNs: >= 79_999_000 and <= 1_500_001_000 } shape }
        && shape.PeriodNs - shape.SystoleNs >= 99_999_000;

    private static void FuzzSettings(byte[] bytes) =>
        AssertCondition(
            SettingsLoader.LoadSettings(SaveInput(bytes), new Dictionary<string, string>(), [])
                .Limits.HeartbeatTimeoutSeconds >= 0.5,
            "the limits do not hold together");

    /// <summary>EDF+ with a pause: two records, each of four samples and its time.</summary>
    private static byte[] FuzzEdf()
    {
        static string Fields(int width, params string[] texts) =>
            string.Concat(texts.Select(text => text.PadRight(width)));
        return GetBytes(
            Fields(168, "0") + Fields(8, "01.01.25", "12.00.00", "768") + Fields(44, "EDF+D") + Fields(8, "2", "0.04")
            + Fields(4, "2") + Fields(16, "ABP", "EDF Annotations") + Fields(160, "")
            + Fields(8, "mmHg", "", "0", "0", "250", "1", "0", "0", "32767", "1") + Fields(160, "")
            + Fields(8, "4", "2") + Fields(64, "") + "01020304+0\x14\x14" + "05060708+1\x14\x14");
    }

    /// <summary>
    /// Left unpacked, its manifest can be mutated too, since a zip's own checksums are not relied on.
    /// </summary>
    private static byte[] CreateSmallBackup(CompressionLevel level = CompressionLevel.Fastest)
    {
        using var data = new TemporaryDirectory();
        data.WriteFile("practice.md", "# One");
        data.WriteFile("calibration-distal.json", "{}");
        using MemoryStream packed = new(), repacked = new();
        using var backup = new BackupWriter(data.Root);
        backup.WriteZip(packed, "rig1", DateTime.UnixEpoch, _ => { });
        using (ZipArchive from = new(packed), to = new(repacked, ZipArchiveMode.Create))
        {
            foreach (var entry in from.Entries)
            {
                using Stream source = entry.Open(), target = to.CreateEntry(entry.FullName, level).Open();
                source.CopyTo(target);
            }
        }

        return repacked.ToArray();
    }

    private static void FuzzBackup(byte[] bytes)
    {
        using var data = new TemporaryDirectory();
        using (var work = new WorkDirectory(data.Root))
        {
            AssertCondition(
                BackupReader.UnpackFile(SaveInput(bytes), work, 1, _ => { }).All(file =>
                    Manifest.IsIncluded(file.Path) && new FileInfo(work[file.Path]).Length == file.Bytes),
                "a file is not as it is listed");
        }

        AssertCondition(
            Directory.GetFileSystemEntries(data.Root) is [], "something was written outside the work directory");
    }

    private static void FuzzWfdb(byte[] header)
    {
        File.WriteAllBytes(DataDirectory.Value["r.dat"], FuzzEdf());
        File.WriteAllBytes(DataDirectory.Value["r.hea"], header);
        AssertSignals(DataDirectory.Value["r.hea"], rateHz: null);
    }

    private static void AssertSignals(byte[] bytes) =>
        AssertSignals(SaveInput(bytes), bytes.Length % 2 == 0 ? null : 100);

    private static void AssertSignals(string path, double? rateHz)
    {
        var read = SignalReader.ReadSignals([path], new ReadOptions { RateHz = rateHz });
        AssertCondition(
            (read.Pressure ?? read.Flow) is { Count: > 0, Start: var start } && double.IsFinite(start),
            "there is no signal");
        AssertCondition(
            new[] { read.Pressure, read.Flow }.All(signal =>
                signal is null || !signal.Values.ToArray().Any(double.IsInfinity)), "a value is infinite");
    }

    private static string SaveInput(byte[] bytes)
    {
        File.WriteAllBytes(DataDirectory.Value["input"], bytes);
        return DataDirectory.Value["input"];
    }
}

using System.Text;
using RigGateway.Device.Sensors;
using RigGateway.Device.Serial;
using RigGateway.Models.Signals;
using RigGateway.Rig.Replay;

namespace RigGateway.Rig.Tests.Replay;

public sealed class CaptureTests
{
    /// <summary>Every later version must still read this.</summary>
    private const string Version1 = """
        rig-gateway capture 1
        # Under each port, a line is one read: seconds, baud rate, bytes in hexadecimal.
        flow_position inflow
        port pressure /dev/ttyUSB1
        0.250000 9600 C46464
        0.500000 9600 C800
        port flow /dev/serial/by-id/a name
        0.125000 9600 FF
        0.375000 38400 30300D0A
        port unknown /dev/ttyACM0
        0.300000 9600 2447

        """;

    [Fact]
    public void Version_1_is_read_and_written_as_version_2()
    {
        var capture = CaptureFile.Parse(Version1, "sample");

        Assert.Equal(FlowPosition.Inflow, capture.FlowPosition);
        Assert.Equal(["pressure", "flow", null], capture.Ports.Select(port => port.Board));
        Assert.Equal([0xC4, 0x64, 0x64], capture.Ports[0].Reads[0].Bytes);
        Assert.Equal(Version1.Replace("capture 1", "capture 2"), FormatCapture(capture));
    }

    [Fact]
    public void Version_2_names_any_board_and_is_written_back_the_same()
    {
        var version2 = Version1.Replace("capture 1", "capture 2").Replace("port flow", "port uno");

        Assert.Equal("uno", CaptureFile.Parse(version2, "sample").Ports[1].Board);
        Assert.Equal(version2, FormatCapture(CaptureFile.Parse(version2, "sample")));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_capture_saved_by_Notepad_is_the_same_capture(string encoding)
    {
        using var scratch = new TemporaryDirectory();
        File.WriteAllText(scratch["a.txt"], Version1.Replace("\n", " \r\n"), Encoding.GetEncoding(encoding));

        Assert.Equal(Version1.Replace("capture 1", "capture 2"), FormatCapture(CaptureFile.TryRead(scratch["a.txt"])!));
        Assert.Null(CaptureFile.TryRead(scratch.WriteFile("b.csv", "time,pressure\n0,80\n")));
    }

    [Theory]
    [InlineData("capture 1", "capture 3", "newer RigGateway")]
    [InlineData("C800", "C80", "line 6")]
    [InlineData("C800", "C8ZZ", "line 6")]
    [InlineData("0.500000", "0.1", "line 6")]
    [InlineData("0.500000", "NaN", "line 6")]
    [InlineData("0.500000", "9999", "line 6")]
    [InlineData("port pressure", "port presure", "line 4")]
    [InlineData("port pressure", "# port pressure", "line 5")]
    public void Damage_is_rejected_with_its_place(string good, string bad, string expectedText) =>
        Assert.Contains(
            expectedText,
            Assert.Throws<ValidationException>(() => CaptureFile.Parse(Version1.Replace(good, bad), "sample")).Message);

    [Fact]
    public void Any_edit_gives_a_capture_or_a_clear_error() => SeededRandom.CheckProperty(
        500, random =>
        {
            var at = random.Next(Version1.Length - 3);
            var edited = Version1.Remove(at, random.Next(4)).Insert(
                at, new string(random.GetItems<char>("019F.-e #\n\0é", random.Next(4))));

            Assert.True(Record.Exception(() => CaptureFile.Parse(edited, "sample")) is null or ValidationException,
                edited);
        });

    [Fact]
    public void The_boards_bytes_are_played_at_their_times_and_again_after_a_gap()
    {
        var sink = new RecordingSink();
        var player = new CapturePlayer(CaptureFile.Parse(Version1, "sample"), HardwareConfiguration.Default, sink);

        foreach (var now in new[] { 10, 10.2, 10.7, 10.8 })
        {
            player.OnTick(now);
        }

        Assert.Equal(
            [
                "open pressure", "open flow", "10 pressure C46464", "10.125 flow 30300D0A", "10.25 pressure C800",
                "open pressure", "open flow", "10.75 pressure C46464",
            ],
            sink.Lines);
    }

    private static string FormatCapture(SerialCapture capture)
    {
        using var text = new StringWriter { NewLine = "\n" };
        CaptureFile.WriteCapture(capture, text);
        return text.ToString();
    }

    private sealed class RecordingSink : IPortSink
    {
        public List<string> Lines { get; } = [];

        public void OnPortOpened(string board, string port) => Lines.Add($"open {board}");

        public void OnPortLost(string board, Message reason) => Lines.Add($"lost {board}");

        public void OnBytesReceived(string board, double time, ReadOnlySpan<byte> bytes, int? baudRate) =>
            Lines.Add($"{time} {board} {Convert.ToHexString(bytes)}");
    }
}

using System.Text;
using RigGateway.Device.Sensors;
using RigGateway.Host.Doctor;
using RigGateway.Rig.Replay;

namespace RigGateway.Host.Tests.Doctor;

public sealed class PortObservationTests
{
    private const string Line = "00 08 +1592 +1590 +113 +0 +1254 +1590 +454";

    [Fact]
    public void Pressure_packets_stand_beside_their_decoding_with_the_measured_rate()
    {
        var result = CheckPort(null, "pressure", 150, Convert.FromHexString("C46464D00102"));

        Assert.Equal(CheckStatus.Ok, result.Verdict);
        Assert.Contains("9600 baud: 150.0 samples a second, 128 to 128 mmHg", result.Found?.ToString());
        Assert.Equal(["C4 64 64", "D0 01 02"], result.Raw.Select(row => row.Bytes).Distinct());
        Assert.Equal("128 mmHg", result.Raw[0].Meaning?.ToString());
    }

    [Fact]
    public void Flow_lines_stand_beside_their_decoding()
    {
        var result = CheckPort(null, "flow", 10, Encoding.ASCII.GetBytes($"{Line}\r\n"));

        Assert.Contains("10.0 samples a second", result.Found?.ToString());
        Assert.Equal((Line, "1590 mL/min = 26.5 mL/s"), (result.Raw[^1].Bytes, $"{result.Raw[^1].Meaning}"));
    }

    [Theory]
    [InlineData("flow", "pressure", "C46464", "doctor.swap-ports")]
    [InlineData("pressure", "pressure", "C00164", "sensor.pinned")]
    public void A_board_that_is_received_can_still_fail(
        string configured, string detected, string packet, string messageId)
    {
        var result = CheckPort(configured, detected, 100, Convert.FromHexString(packet));

        Assert.Equal(CheckStatus.Failed, result.Verdict);
        Assert.Contains(messageId, (result.Found + result.Advice).GetIds());
    }

    [Fact]
    public void A_stranger_is_shown_raw_and_cannot_steer_the_terminal()
    {
        var row = Assert.Single(CheckPort(null, null, 10, "\e[2J$GPGGA,1234,"u8.ToArray()).Raw);

        Assert.StartsWith("1B 5B 32 4A 24", row.Bytes);
        Assert.Equal("at 9600 baud; as text, .[2J$GPGGA,1234,", row.Meaning?.ToString());
    }

    [Theory]
    [InlineData("Aorta:{0:0.0}\nFlow:{1:0.00}\n", "field = Aorta\nunit = mmHg", "field = Flow\nunit = L/min")]
    [InlineData("Out: {1:0.00} L/h\tIn: {0:0.0} cmH2O\n", "field = In\nunit = cmH2O\n", "field = Out\nunit = L/h\n")]
    [InlineData(
        "Pump flow (mL/s): {1:0.0}\nTank top (mbar): {0:0}\n", "Tank top\nunit = mbar", "Pump flow\nunit = mL/s")]
    [InlineData("{{\"q\":{1:0.00},\"p\":{0:0.0}}}\n", "field = p\nunit = mmHg", "field = q\nunit = L/min")]
    [InlineData("({0:0.0}, {1:0.00})\n", "field = 1\nunit = mmHg", "field = 2\nunit = L/min")]
    public void The_settings_for_an_unknown_board_have_its_fields_and_units(string format, string pressure, string flow)
    {
        var sections = DescribeUnknownBoard(format).Settings!.Split("[channel ");

        Assert.Contains(pressure, sections[1]);
        Assert.Contains("#full_scale =", sections[1]);
        Assert.Contains(flow, sections[2]);
    }

    [Fact]
    public void Bare_numbers_on_alternate_lines_get_no_settings()
    {
        var result = DescribeUnknownBoard("{0:0.0}\n{1:0.00}\n");

        Assert.Equal((CheckStatus.Failed, null), (result.Verdict, result.Settings));
    }

    private static CheckResult DescribeUnknownBoard(string format)
    {
        List<PortRead> reads =
        [
            .. Enumerable.Range(0, 250).Select(i => new PortRead(i / 50.0, 9600, Encoding.ASCII.GetBytes(
                string.Format(format, 100 + 20 * Math.Sin(i / 7.0), 5 + Math.Sin(i / 7.0))))),
        ];
        var (detected, _) =
            new BoardDetector(UnknownBoard.Probes).DecodeBytes([.. reads.SelectMany(read => read.Bytes)]);
        return new PortObservation("/dev/ttyUSB0", null, detected, reads)
            .CheckPort(HardwareConfiguration.Default, ["pressure", "flow"], now: 5);
    }

    private static CheckResult CheckPort(
        string? configured, string? detected, int rateHz, byte[] bytes) => new PortObservation(
        "/dev/ttyUSB0", HardwareConfiguration.Default.FindBoard(configured),
        HardwareConfiguration.Default.FindBoard(detected),
        [
            .. Enumerable.Range(0, 5 * rateHz).Select(i => new PortRead(
                (double)i / rateHz, detected == "flow" ? 38400 : 9600, bytes)),
        ]).CheckPort(HardwareConfiguration.Default, missingChannels: [], now: 5);
}

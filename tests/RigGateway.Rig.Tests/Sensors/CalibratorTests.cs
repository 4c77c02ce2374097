using RigGateway.Device.Pacing;
using RigGateway.Device.Valve;
using RigGateway.Rig.Live;
using RigGateway.Rig.Tests.Live;

namespace RigGateway.Rig.Tests.Sensors;

public sealed class CalibratorTests : IDisposable
{
    private const string Version1 =
        """{"version":1,"offset_mmhg":70,"gain":1.1,"method":"two-point","date_utc":"2026-01-01T09:30:00Z"}""";

    private readonly TemporaryDirectory _data = new();

    [Fact]
    public void Zeroing_makes_the_present_pressure_read_as_asked_and_outlives_a_restart()
    {
        using (var rig = CreateRig())
        {
            HoldPressure(rig, 4).ExecuteCommand("calibrate", "{'step':'zero'}");
            Assert.Equal(0, MeasurePressure(rig, 4));
            rig.ExecuteCommand("calibrate", "{'step':'zero','mmhg':70}");
        }

        using var again = CreateRig();
        Assert.Equal(126, MeasurePressure(again, 60));
        Assert.Equal(
            ("zero", 2026),
            (again.GetLast<CalibrationMessage>().Method, again.GetLast<CalibrationMessage>().DateUtc?.Year));
    }

    [Fact]
    public void Two_points_give_the_line_through_them()
    {
        using var rig = CreateRig();
        HoldPressure(rig, 10).ExecuteCommand("calibrate", "{'step':'first-point','mmhg':0}");
        HoldPressure(rig, 110).ExecuteCommand("calibrate", "{'step':'second-point','mmhg':120}");

        Assert.Equal(60, MeasurePressure(rig, 60));
        Assert.Equal(180, MeasurePressure(rig, 160));
    }

    [Theory]
    [InlineData(110, 126, "gain of 1.26")]
    [InlineData(110, 79, "gain of 0.79")]
    [InlineData(10, 100, "the gain must be 0.8 to 1.25")]
    [InlineData(20, 10, "too close")]
    public void An_unlikely_second_point_is_rejected(int raw, double mmHg, string cause)
    {
        using var rig = CreateRig();
        HoldPressure(rig, 10).ExecuteCommand("calibrate", "{'step':'first-point','mmhg':0}");

        Assert.Contains(
            cause,
            HoldPressure(rig, raw).SendCommand("calibrate", $"{{'step':'second-point','mmhg':{mmHg}}}")?.ToString());
        Assert.Equal(60, MeasurePressure(rig, 60));
    }

    [Fact]
    public void Calibrating_needs_a_flat_pressure()
    {
        using var rig = CreateRig();
        Assert.Contains("calibration.not-steady", rig.SendCommand("calibrate", "{'step':'zero'}").GetIds());

        rig.AdvanceTime(3, now => rig.Pipeline.BoardInputs.OnBytesReceived(
            Channel.Pressure, now, BoardBytes.EncodePressure((int)(50 - 3 * now))));
        Assert.Contains("calibration.not-steady", rig.SendCommand("calibrate", "{'step':'zero'}").GetIds());
    }

    [Fact]
    public void A_version_1_file_is_read_and_the_pressure_limit_applies_to_what_it_gives()
    {
        _data.WriteFile("calibration.json", Version1);
        using var rig = CreateRig();

        Assert.Equal(180, MeasurePressure(rig, 100));
        Assert.Equal(FaultCode.OverPressure, HoldPressure(rig, 140).GetLast<PacingMessage>().Fault?.Code);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\0\0\0\0")]
    [InlineData("""{"version":1,"offset_mmhg":70,"ga""")]
    [InlineData("""{"version":1,"gain":1,"method":"zero","date_utc":null}""")]
    [InlineData("""{"version":1,"offset_mmhg":0,"gain":0.1,"method":"zero","date_utc":null}""")]
    [InlineData("""{"version":2,"offset_mmhg":70,"gain":1,"method":"zero","date_utc":null}""")]
    public void A_damaged_or_newer_file_gives_a_warning_and_is_kept(string text)
    {
        _data.WriteFile("calibration.json", text);
        using (var rig = CreateRig())
        {
            Assert.Equal(60, MeasurePressure(rig, 60));
            Assert.Contains(rig.GetLast<HealthMessage>().Warnings, warning => warning.Code == "calibration");
            rig.ExecuteCommand("calibrate", "{'step':'zero'}");
        }

        Assert.Equal(text, File.ReadAllText(_data["calibration.json.unreadable"]));
    }

    [Fact]
    public void A_damaged_file_is_a_fault_until_the_rig_is_calibrated_again()
    {
        _data.WriteFile("calibration.json", Version1[..30]);
        using var rig = HoldPressure(CreateRig(ValveAddress.Parse("file:unused", null)), 0);

        Assert.Equal(FaultCode.CalibrationDamaged, rig.GetLast<PacingMessage>().Fault?.Code);
        Assert.Contains("pacing.cause-remains", rig.SendCommand("reset").GetIds());
        rig.ExecuteCommand("calibrate", "{'step':'zero'}").ExecuteCommand("reset").ExecuteCommand("pace", "{'bpm':60}");
        Assert.Equal(PacingState.Running, rig.GetLast<PacingMessage>().State);
    }

    [Fact]
    public void The_demo_neither_uses_nor_changes_the_real_rigs_calibration()
    {
        _data.WriteFile("calibration.json", Version1);
        using (var demo = new FastRig(settings => settings with { DataDirectory = _data.Root }))
        {
            Assert.Equal("none", demo.GetLast<CalibrationMessage>().Method);
            demo.ExecuteCommand("stop").AdvanceTime(3).ExecuteCommand("calibrate", "{'step':'zero','mmhg':5}");
        }

        Assert.Equal(Version1, File.ReadAllText(_data["calibration.json"]));
    }

    public void Dispose() => _data.Dispose();

    private static FastRig HoldPressure(FastRig rig, int rawMmHg) => rig.AdvanceTime(
        2, now => rig.Pipeline.BoardInputs.OnBytesReceived(Channel.Pressure, now, BoardBytes.EncodePressure(rawMmHg)));

    private static double MeasurePressure(FastRig rig, int rawMmHg) =>
        HoldPressure(rig, rawMmHg).Published.OfType<SamplesMessage>().Last(batch => batch.Channel == Channel.Pressure)
            .V[^1];

    private FastRig CreateRig(ValveAddress? valve = null)
    {
        var rig = new FastRig(
            settings => settings with { DataDirectory = _data.Root }, settings =>
                new SampleSource(
                    new RigSetup(
                        RigSource.Rig, valve ?? ValveAddress.None, null, settings.FlowPosition, Simulated: false)));
        rig.Pipeline.BoardInputs.OnPortOpened(Channel.Pressure, "test");
        return rig;
    }
}

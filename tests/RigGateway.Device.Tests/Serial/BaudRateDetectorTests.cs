using RigGateway.Device.Boards;
using RigGateway.Device.Sensors;
using RigGateway.Device.Serial;

namespace RigGateway.Device.Tests.Serial;

public sealed class BaudRateDetectorTests
{
    private readonly List<int> _triedBaudRates = [];

    public static TheoryData<int, bool> Boards =>
        [.. from baud in (int[])[2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400]
            from garbles in (bool[])[true, false]
            select (baud, garbles)];

    [Theory]
    [MemberData(nameof(Boards))]
    public void A_pressure_board_is_found_at_any_usual_rate(int baud, bool garbles)
    {
        var seconds = MeasureDetectionTime(
            null, (initialSettings, tick) => initialSettings == baud ? BoardBytes.EncodePressure(90)
                : BoardBytes.CreateNoise(garbles ? 3 : 0, tick));

        Assert.InRange(seconds, 0, garbles ? 4 : 18);
        Assert.Equal((9600, baud), (_triedBaudRates[0], _triedBaudRates[^1]));
        Assert.DoesNotContain(1200, _triedBaudRates);
    }

    [Fact]
    public void A_rate_that_is_set_is_the_only_one_tried()
    {
        var board = HardwareConfiguration.Default.Boards[0] with
        {
            SerialSettings =
            new SerialSettings(19200),
            IsBaudRateConfigured = true
        };

        Assert.Equal(60, MeasureDetectionTime(board, (_, tick) => BoardBytes.CreateNoise(3, tick)));
        Assert.Equal([19200], _triedBaudRates.Distinct());
    }

    [Fact]
    public void A_board_that_is_switched_on_late_is_received_within_two_seconds() => SeededRandom.CheckProperty(
        50, random =>
    {
        var on = random.Next(100, 3000);

        var seconds = MeasureDetectionTime(
            HardwareConfiguration.Default.Boards[0], (initialSettings, tick) =>
                tick < on ? [] : initialSettings == 9600 ? BoardBytes.EncodePressure(90)
                    : BoardBytes.CreateNoise(3, tick));

        Assert.InRange(seconds - on / 100.0, 0, 2);
    });

    // Returns the seconds until a board is recognised, up to a minute.
    private double MeasureDetectionTime(Board? configured, Func<int, int, byte[]> getBytes)
    {
        var (detector, tick) =
            (new BaudRateDetector(HardwareConfiguration.Default.GetCandidateBoards(configured), configured, now: 0), 0);
        do
        {
            _triedBaudRates.Add(detector.CurrentSettings.BaudRate);
        }
        while (++tick < 6000
            && detector.DetectBoard(tick / 100.0, getBytes(detector.CurrentSettings.BaudRate, tick)) is null);

        return tick / 100.0;
    }
}

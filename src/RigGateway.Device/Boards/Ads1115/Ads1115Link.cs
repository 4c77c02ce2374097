using System.Device.I2c;
using System.Globalization;
using System.Text;
using Iot.Device.Ads1115;
using Converter = Iot.Device.Ads1115.Ads1115;

namespace RigGateway.Device.Boards.Ads1115;

/// <summary>
/// Converts the inputs at the board's rate, and emits each scan as a line of text, with each input's time in
/// microseconds: <c>t:10250 A0:1.25 tA1:12550 A1:0.5</c>. The chip is decoded, shown, captured and replayed like any
/// other board.
/// </summary>
internal sealed class Ads1115Link : IBoardLink
{
    private readonly (Ads1115Board Board, IReadOnlyList<int> Inputs, TimeProvider Time, long StartNs) _setup;
    private readonly Action<long> _sleepUntil;
    private readonly Converter _chip;
    private long _scanIndex;

    /// <param name="sleepUntil">Blocks until <paramref name="time"/> reaches a deadline in nanoseconds.</param>
    public Ads1115Link(Ads1115Board board, MeasuringRange range, TimeProvider time, Action<long> sleepUntil)
    {
        (_setup, _sleepUntil) = ((board, board.Inputs, time, RigClock.GetNanoseconds(time)), sleepUntil);
        var device = RunBusOperation(() => board.DeviceFactory(new I2cConnectionSettings(board.Bus, board.Address)));
        try
        {
            _chip = RunBusOperation(() =>
                new Converter(device, InputMultiplexer.AIN0, range, DataRate.SPS860, DeviceMode.PowerDown));
        }
        catch (IOException)
        {
            device.Dispose();
            throw;
        }
    }

    /// <summary>Rounded to the nanovolt, so that a reading at full scale is the same number once it is text.</summary>
    public static double ToVolts(short code, double rangeVolts) => Math.Round(code * rangeVolts / 32768, 9);

    public void ApplySettings(SerialSettings settings)
    {
    }

    public int ReadBytes(Span<byte> buffer, TimeSpan timeout)
    {
        var (board, inputs, time, startNs) = _setup;
        var deadlineNs = startNs + (long)Math.Ceiling(_scanIndex * 1e9 / board.RateHz);
        var timeoutNs = RigClock.GetNanoseconds(time) + (long)timeout.TotalNanoseconds;
        _sleepUntil(Math.Min(deadlineNs, timeoutNs));
        if (deadlineNs > timeoutNs)
        {
            return 0;
        }

        // A scan that missed its deadline is a gap, and is not repeated.
        _scanIndex = Math.Max(_scanIndex, (long)((RigClock.GetNanoseconds(time) - startNs) / 1e9 * board.RateHz)) + 1;
        var line = new StringBuilder();
        foreach (var input in inputs)
        {
            var code = RunBusOperation(() => _chip.ReadRaw(InputMultiplexer.AIN0 + input));

            // Every input is read the same bus time after its conversion, so these times differ as the conversions do.
            var microseconds = (RigClock.GetNanoseconds(time) - startNs) / 1000;
            var timeLabel = line.Length == 0 ? "t" : $" tA{input}";
            line.Append(
                CultureInfo.InvariantCulture,
                $"{timeLabel}:{microseconds} A{input}:{ToVolts(code, board.RangeVolts):0.#########}");
        }

        return Encoding.ASCII.GetBytes(line.Append('\n').ToString(), buffer);
    }

    public void Dispose()
    {
        try
        {
            _chip.Dispose();
        }
        catch (Exception error) when (error is IOException or TimeoutException)
        {
            // The chip is disconnected, so the power-down write fails.
        }
    }

    private T RunBusOperation<T>(Func<T> operation)
    {
        try
        {
            return operation();
        }
        catch (Exception error) when (error is IOException or TimeoutException or UnauthorizedAccessException
            or PlatformNotSupportedException)
        {
            var (bus, address) = ($"/dev/i2c-{_setup.Board.Bus}", $"0x{_setup.Board.Address:X2}");
            throw new LocalizedIOException(SensorMessages.NoConverter(address, bus, error.Message.TrimEnd('.')), error);
        }
    }
}

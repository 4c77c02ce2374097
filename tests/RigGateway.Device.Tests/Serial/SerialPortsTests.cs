using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;
using RigGateway.Device.Boards;
using RigGateway.Device.Sensors;
using RigGateway.Device.Serial;

namespace RigGateway.Device.Tests.Serial;

/// <summary>The real scanning and reader threads, on adapters that garble bytes at the wrong baud rate.</summary>
public sealed class SerialPortsTests : IPortSink, IDisposable
{
    private readonly FakeTimeProvider _time = new() { AutoAdvanceAmount = TimeSpan.FromMilliseconds(2) };
    private readonly ConcurrentDictionary<string, string?> _plugged = [];
    private readonly ConcurrentDictionary<string, string> _state = [];
    private readonly ConcurrentQueue<string> _opened = [];
    private readonly ManualResetEventSlim _mayClose = new(true);
    private SerialPorts? _ports;

    [Fact]
    public void Each_board_is_found_by_listening_among_strangers()
    {
        (_plugged["/usb0"], _plugged["/usb1"], _plugged["/usb2"]) = (Channel.Flow, null, Channel.Pressure);
        StartPorts();

        WaitForState(Channel.Pressure, "/usb2");
        WaitForState(Channel.Flow, "/usb0");
        Assert.Single(_opened, path => path == "/usb2");
    }

    [Fact]
    public void A_board_that_comes_back_under_another_name_is_found_again()
    {
        _plugged["/usb0"] = Channel.Flow;
        StartPorts();
        WaitForState(Channel.Flow, "/usb0");

        _plugged.Clear();
        WaitForState(Channel.Flow, "No USB serial port is plugged in for the flow meter. Plug in its adapter.");
        _plugged["/usb1"] = Channel.Flow;
        WaitForState(Channel.Flow, "/usb1");
    }

    [Fact]
    public void A_close_that_blocks_does_not_keep_the_port_from_being_opened_again()
    {
        _plugged["/usb0"] = Channel.Pressure;
        _mayClose.Reset();
        StartPorts(new HardwareConfiguration(
            HardwareConfiguration.Default.Boards.Select((board, i) => board with { Port = $"/usb{i}" }),
            HardwareConfiguration.Default.Channels));
        WaitForState(Channel.Pressure, "/usb0");

        _plugged.Clear();
        WaitForState(Channel.Pressure, "unplugged");
        _plugged["/usb0"] = Channel.Pressure;
        WaitForState(Channel.Pressure, "/usb0");
    }

    public void Dispose()
    {
        _ports?.Dispose();
        _mayClose.Set();
    }

    void IPortSink.OnPortOpened(string board, string port) => _state[board] = port;

    void IPortSink.OnPortLost(string board, Message reason) => _state[board] = reason.ToString();

    void IPortSink.OnBytesReceived(string board, double time, ReadOnlySpan<byte> bytes, int? baudRate)
    {
    }

    private void StartPorts(HardwareConfiguration? hardware = null) =>
        (_ports = new SerialPorts(
            hardware ?? HardwareConfiguration.Default, this, new RigClock(_time), () => _plugged.Keys, OpenAdapter))
            .Start();

    private void WaitForState(string board, string state)
    {
        SpinWait.SpinUntil(
            () => _time.GetTimestamp() > 0 && _state.GetValueOrDefault(board) == state, TimeSpan.FromSeconds(30));
        Assert.Equal(state, _state[board]);
    }

    private FakeAdapter OpenAdapter(string path, SerialSettings settings)
    {
        _opened.Enqueue(path);
        return _plugged.ContainsKey(path) ? new FakeAdapter(this, path, settings) : throw new IOException("unplugged");
    }

    private sealed class FakeAdapter(SerialPortsTests test, string path, SerialSettings initialSettings) : IBoardLink
    {
        private SerialSettings _settings = initialSettings;
        private int _reads;

        public void ApplySettings(SerialSettings settings) => _settings = settings;

        public int ReadBytes(Span<byte> buffer, TimeSpan timeout)
        {
            Thread.Yield();
            var bytes = !test._plugged.TryGetValue(path, out var board) ? throw new IOException("unplugged")
                : board is null || _settings.BaudRate != (board == Channel.Flow ? 38400 : 9600)
                    ? BoardBytes.CreateNoise(10, _reads++)
                : board == Channel.Pressure ? BoardBytes.EncodePressure(90) : BoardBytes.EncodeFlow(5000);
            bytes.CopyTo(buffer);
            return bytes.Length;
        }

        public void Dispose() => test._mayClose.Wait();
    }
}

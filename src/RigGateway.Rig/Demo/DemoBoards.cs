using System.Text;
using MathNet.Numerics.Distributions;
using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Medlab;
using RigGateway.Device.Sensors;
using RigGateway.Device.Serial;
using RigGateway.Models.Demo;
using RigGateway.Models.Signals;

namespace RigGateway.Rig.Demo;

/// <summary>The demo rig's two boards, which add noise, round, and send the real boards' bytes.</summary>
internal sealed class DemoBoards(IPortSink port)
{
    public const string Distal = "distal";

    private const int StepsPerPressure = 10, StepsPerStatus = 1000;

    private readonly Random _noise = new(1), _distalNoise = new(2);
    private FlowPosition? _probe;
    private long _stepCount;
    private (double Sum, int Count) _flow;

    /// <summary>The default rig, with the second transducer on the pressure board's other input.</summary>
    public static HardwareConfiguration Hardware { get; } = new(
        HardwareConfiguration.Default.Boards,
        [
            .. HardwareConfiguration.Default.Channels,
            new BoardChannel(Channel.CreatePressure(Distal, Channel.Pressure) with { DistanceM = Tube.LengthM }, "2"),
        ]);

    /// <summary>Call it after each step of the hydraulics.</summary>
    public void SampleSensors(double time, Hydraulics rig, Tube tube, FlowPosition probe)
    {
        if (_stepCount == 0)
        {
            port.OnPortOpened(Channel.Pressure, "demo");
        }

        if (probe != _probe)
        {
            (_probe, _flow) = (probe, default);
            port.OnPortOpened(Channel.Flow, "demo");
        }

        if (++_stepCount % StepsPerPressure == 0)
        {
            var (mainCode, distalCode) =
                (EncodePressure(rig.PressureMmHg, _noise), EncodePressure(tube.PressureMmHg, _distalNoise));
            port.OnBytesReceived(
                Channel.Pressure, time,
                [(byte)(0xC0 | mainCode >> 7 << 2 | distalCode >> 7), (byte)(mainCode & 0x7F),
                    (byte)(distalCode & 0x7F)]);
        }

        if (_stepCount % StepsPerStatus == 0)
        {
            port.OnBytesReceived(Channel.Pressure, time, [0xD0, 0, 0, 0x80, 0, 0, 0, 0, 0, 0, 0, 0]);
        }

        // The rig's own probe averages over 100 ms. The one at the inflow is a fast research probe.
        _flow = (_flow.Sum + (probe == FlowPosition.Outflow ? rig.OutflowMlPerS : rig.InflowMlPerS), _flow.Count + 1);
        if (_flow.Count == (probe == FlowPosition.Outflow ? 100 : 5))
        {
            var flow = $"{(int)Math.Round(60 * _flow.Sum / _flow.Count + Normal.Sample(_noise, 0, 15)):+0;-0}";
            port.OnBytesReceived(
                Channel.Flow, time,
                Encoding.ASCII.GetBytes($"00 08 {flow,7} {flow,7} +113 +0 +1254 {flow,7} +454\r\n"));
            _flow = default;
        }
    }

    private static int EncodePressure(double mmHg, Random noise) => 100 + (int)Math.Clamp(
        Math.Round(mmHg + Normal.Sample(noise, 0, 0.4)), MedlabDecoder.MinMmHg, MedlabDecoder.MaxMmHg);
}

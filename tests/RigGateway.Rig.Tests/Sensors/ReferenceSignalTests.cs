using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Lines;
using RigGateway.Device.Pacing;
using RigGateway.Device.Sensors;
using RigGateway.Files.Signals;

namespace RigGateway.Rig.Tests.Sensors;

/// <summary>The public recordings, printed by a board while the pump runs, against the sensor rules.</summary>
public sealed class ReferenceSignalTests : IPacer
{
    [Theory]
    [InlineData("human-beat/beat_x20.csv")]
    [InlineData("pig/invivo.csv")]
    [InlineData("pig/invivo_Ao_baseline1_AoP1.csv")]
    [InlineData("mock-loop/normovolemic.csv")]
    [InlineData("mock-loop/cardiogenic_shock.csv")]
    [InlineData("icu-pressure/fast_low.csv")]
    [InlineData("icu-pressure/flushes.csv")]
    [InlineData("cuff/cuff_and_abp.csv")]
    [InlineData("cuff/full_cycle_1.csv")]
    [InlineData("cuff/full_cycle_2.csv")]
    public void A_public_recording_is_no_failed_sensor(string path)
    {
        var pressure = SignalReader.ReadSignals([Prerequisites.GetReferenceFile(path)], new ReadOptions()).Pressure!;
        foreach (var format in (string[])["F0", "F2"])
        {
            var hardware = new HardwareConfiguration(
                [new LinesBoard("uno")], [new BoardChannel(Channel.CreatePressure("pressure", "uno"))]);
            var feed = new SensorFeed(hardware, hardware.Boards[0]);

            // A catheter's flush is a true 270 mmHg, which the default limit rightly stops.
            var limits = new SafetyLimits { MaxPressureMmHg = 300, NoPulseSeconds = 3600 };
            var pump = new Pump(limits, this, double.NegativeInfinity);
            Assert.True(Rhythm.TryCreate(60, 0.4, limits, out var rhythm, out _));
            pump.SetPacerFlags(PacerFlags.None, 0);
            feed.OnPortOpened("test");
            for (var i = 0; i < pressure.Count; i++)
            {
                var now = i / pressure.RateHz;
                var line = System.Text.Encoding.ASCII.GetBytes($"{pressure.Values[i].ToString(format)}\n");
                foreach (var (_, (time, mmHg)) in feed.DecodeSamples(now, line))
                {
                    pump.AddPressure(time, mmHg, mmHg);
                }

                pump.SetInputFault("format", feed.GetFormatFault(now, hardware.Pressure));
                _ = pump.Rhythm is null ? pump.SetRhythm(rhythm, now) : null;
                pump.OnTick(now);
            }

            Assert.Equal((null, rhythm, 0), (pump.Fault, pump.Rhythm, feed.RejectedCount));
        }
    }

    void IPacer.SendCommand(PacerCommand command)
    {
    }
}

using System.Text;
using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Ads1115;
using RigGateway.Device.Boards.Lines;
using RigGateway.Device.Boards.Medlab;
using RigGateway.Device.Pacing;
using RigGateway.Device.Sensors;

namespace RigGateway.Device.Tests.Pacing;

internal enum SimulatedBoard
{
    Medlab,
    Ads1115,
    WholeMmHgLines,
    DecimalLines,
    TenBitKPaLines,
}

/// <summary>A seeded chamber and board, whose bytes pass through the real decoder into the real safety rules.</summary>
internal sealed class SimulatedSensorRig : IPacer
{
    private const double MmHgPerKPa = 7.50062, MmHgPerVolt = 100, BurstSeconds = 0.016;

    private readonly SensorFeed _feed;
    private readonly HardwareConfiguration _hardware;
    private readonly List<byte> _burst = [];
    private readonly double _noiseMmHg;
    private long _sampleCount;
    private double _nextBurstTime;

    public SimulatedSensorRig(Random random, SimulatedBoard board)
    {
        (Chamber, Board) = (new SimulatedChamber(random), board);
        int[] rates = board == SimulatedBoard.Medlab ? [50, 100, 150] : [20, 50, 100, 200];
        RateHz = rates[random.Next(rates.Length)];
        _noiseMmHg = random.Next(3) == 0 ? 0 : random.NextBetween(0.05, 1.2);
        HasFlow = random.Next(2) == 0;
        var pressure = new BoardChannel(Channel.CreatePressure(Channel.Pressure, "board"), "2");
        _hardware = board switch
        {
            SimulatedBoard.Medlab => new([new MedlabBoard("board")], [pressure with { Field = "1" }]),
            SimulatedBoard.Ads1115 => new(
                [new Ads1115Board("board") { RateHz = RateHz }],
                [pressure with { Field = "A0", Scale = MmHgPerVolt, Offset = -20 }]),
            SimulatedBoard.TenBitKPaLines =>
                new([new LinesBoard("board") { Time = ("1", 1e-3) }],
                    [pressure with { InputUnit = ("kPa", MmHgPerKPa) }]),
            _ => new([new LinesBoard("board")], [pressure]),
        };
        _feed = new SensorFeed(_hardware, _hardware.Boards[0]);
        _feed.OnPortOpened("simulated");
        Pump = new Pump(new SafetyLimits(), this, _hardware.Pressure.Range.Min);
        Pump.SetPacerFlags(PacerFlags.None, 0);
    }

    public SimulatedChamber Chamber { get; }

    public SimulatedBoard Board { get; }

    public Pump Pump { get; }

    public int RateHz { get; }

    public bool HasFlow { get; }

    public double Now => (double)_sampleCount / RateHz;

    /// <summary>The sensor's last output, after <see cref="Distort"/>.</summary>
    public double ReadingMmHg { get; private set; }

    /// <summary>Maps the pressure with its noise to the sensor's output.</summary>
    public Func<double, double> Distort { get; set; } = mmHg => mmHg;

    /// <summary>The line of a lines board, from the time, the pressure and the flow.</summary>
    public string LineFormat { get; set; } = "{0:0},{1},{2:0.00}\n";

    /// <returns>The error, or null if the pump runs.</returns>
    public ValidationError? StartPacing()
    {
        _ = Rhythm.TryCreate(Chamber.Bpm, Chamber.Duty, new SafetyLimits(), out var rhythm, out var error);
        return error ?? Pump.SetRhythm(rhythm!, Now);
    }

    /// <summary>Runs for <paramref name="seconds"/>, or until a fault.</summary>
    public void AdvanceTime(double seconds)
    {
        for (var end = Now + seconds; Now < end && Pump.Fault is null;)
        {
            _sampleCount++;
            Chamber.AdvanceTime(1.0 / RateHz);
            ReadingMmHg = Distort(Chamber.PressureMmHg + (_noiseMmHg > 0 ? _noiseMmHg * Chamber.DrawNormal() : 0));
            _burst.AddRange(EncodeReading(ReadingMmHg));
            if (HasFlow && _sampleCount % (RateHz / 10) == 0)
            {
                Pump.AddFlow(Now, Chamber.OutflowMlPerS + Chamber.DrawNormal());
            }

            if (Now >= _nextBurstTime)
            {
                DeliverBurst();
            }
        }
    }

    void IPacer.SendCommand(PacerCommand command) => Chamber.IsBeating = command.Kind == PacerCommandKind.Repeat;

    private void DeliverBurst()
    {
        foreach (var (channel, (time, mmHg)) in _feed.DecodeSamples(Now, [.. _burst]))
        {
            Pump.AddPressure(time, mmHg, mmHg, channel.Name, isSaturated: channel.IsSaturated(mmHg));
        }

        _burst.Clear();
        _nextBurstTime = Now + BurstSeconds;
        Pump.SetInputFault("format", _feed.GetFormatFault(Now, _hardware.Pressure));
        Pump.OnTick(Now);
    }

    private byte[] EncodeReading(double mmHg)
    {
        // An MPX5050 on a 10-bit converter with a range of 5 V.
        const double KPaPerCode = 5.0 / 1024 / 0.09, VoltsPerCode = 4.096 / 32768;
        if (Board == SimulatedBoard.Medlab)
        {
            return BoardBytes.EncodePressure((int)Math.Round(Math.Min(mmHg, 300)));
        }

        if (Board == SimulatedBoard.Ads1115)
        {
            var code = Math.Min(short.MaxValue, Math.Round((mmHg + 20) / MmHgPerVolt / VoltsPerCode));
            return Encoding.ASCII.GetBytes($"t:{1e6 * Now:0} A0:{code * VoltsPerCode:F6}\n");
        }

        var text = Board switch
        {
            SimulatedBoard.WholeMmHgLines => $"{mmHg:F0}",
            SimulatedBoard.DecimalLines => $"{mmHg:F2}",
            _ => $"{Math.Round(mmHg / MmHgPerKPa / KPaPerCode) * KPaPerCode:F2}",
        };
        return Encoding.ASCII.GetBytes(string.Format(LineFormat, 1000 * Now, text, 0.06 * Chamber.OutflowMlPerS));
    }
}

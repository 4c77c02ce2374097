namespace RigGateway.EndToEnd.Tests.Harness;

/// <summary>
/// A rig outside the gateway, which shares no code with it: it follows the valve's FIFO and talks on two
/// pseudo-terminals, in an FTDI adapter's 16 ms bursts.
/// </summary>
internal sealed class BenchRig : IDisposable
{
    public const double R = 0.9, C = 1.4, StrokeMl = 75;
    private const double Step = 0.001, Delay = 0.045, Ejection = 0.28;

    private readonly TemporaryDirectory _directory = new();
    private readonly Random _noise = new(7);
    private readonly Thread _thread;
    private volatile bool _isDisposed;

    /// <param name="stroke">The ejection's shape from 0 to 1, with an area of 1.</param>
    public BenchRig(int pressureHz = 100, double floorMmHg = 0, Func<double, double>? stroke = null)
    {
        (Pressure, Flow, FloorMmHg) = (new VirtualSerialPort(_directory["pressure"])
            .ConnectPort(), new VirtualSerialPort(_directory["flow"]).ConnectPort(),
            floorMmHg);
        _thread = new Thread(() => RunSimulation(pressureHz, stroke ?? (_ => 1))) { IsBackground = true };
        _thread.Start();
    }

    public VirtualSerialPort Pressure { get; }

    public VirtualSerialPort Flow { get; }

    public ValveProbe Valve { get; } = new();

    public double FloorMmHg { get; set; }

    /// <summary>
    /// If set, what the first port sends for each sample: from seconds, mmHg, and the outflow in mL/s.
    /// </summary>
    public Func<double, double, double, byte[]>? OwnBoard { get; set; }

    public string[] Flags => ["--pressure-port", Pressure.Path, "--flow-port", Flow.Path, "--valve", Valve.Address];

    public void Dispose()
    {
        _isDisposed = true;
        _thread.Join();
        Array.ForEach<IDisposable>([Pressure, Flow, Valve, _directory], part => part.Dispose());
    }

    private void RunSimulation(int pressureHz, Func<double, double> stroke)
    {
        var (start, steps, samples, mmHg, outflowMl) = (Posix.Now, 0L, 0L, 0.0, 0.0);
        while (!_isDisposed)
        {
            Thread.Sleep(16);
            var (rises, pressures, flows) = (Valve.Rises.TakeLast(2).ToArray(), new List<int>(), new List<int>());
            List<byte> own = [];
            while (start + steps * Step is var time && time < Posix.Now)
            {
                var inflow = rises.Select(rise => (time - rise - Delay) / Ejection).Where(x => x is >= 0 and < 1)
                    .Sum(x => stroke(x) * StrokeMl / Ejection);
                mmHg += (inflow - mmHg / R) / C * Step;
                outflowMl += mmHg / R * Step;
                if (++steps * Step * pressureHz > samples)
                {
                    samples++;
                    own.AddRange(OwnBoard?.Invoke(steps * Step, mmHg, mmHg / R) ?? []);
                    pressures.Add((int)Math.Round(FloorMmHg + mmHg + _noise.NextBetween(-0.6, 0.6)));
                }

                if (steps % 100 == 0)
                {
                    flows.Add((int)Math.Round(outflowMl * 600 + _noise.NextBetween(-20, 20)));
                    outflowMl = 0;
                }
            }

            Pressure.SendBytes(OwnBoard is null ? BoardBytes.EncodePressure(pressures) : [.. own]);
            Flow.SendBytes(BoardBytes.EncodeFlow(flows));
        }
    }
}

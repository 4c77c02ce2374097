using MathNet.Numerics.Distributions;
using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Twin;

namespace RigGateway.Models.Tests.Twin;

/// <summary>A pump, a chamber and two boards, integrated in small steps with none of the twin's code.</summary>
internal sealed class SimulatedRig(RigTraits settings, int seed = 1)
{
    private const double StepSeconds = 1 / 1500.0;

    private readonly Normal _normal = new(0, 1, new Random(seed));
    private readonly BeatDetector _detector = new();
    private readonly List<double> _volumes = [0];
    private readonly List<(double Time, double Value)> _pressures = [];
    private readonly List<(double Time, double Value)> _flows = [];
    private readonly Queue<double> _catheter = [];
    private double _head;
    private double _inflow;
    private double _metered;
    private double _phase = double.NaN;
    private double _nextPressure = 0.003;
    private double _nextFlow = 0.013 * (seed % 7);
    private bool _valve;
    private bool _recording;

    public RigTraits Settings { get; set; } = settings;

    public LiveTwin Twin { get; } = new(settings.Told ?? settings.Probe);

    public double Time => (_volumes.Count - 1) * StepSeconds;

    public List<TwinSample> Samples { get; } = [];

    public Dictionary<double, (double MmHg, double Inflow)> Truth { get; } = [];

    public BeatFlow? LastFlow { get; private set; }

    /// <summary>Runs the rig, with the gateway listening or not yet started.</summary>
    public SimulatedRig RunSeconds(double seconds, bool isObserved = true)
    {
        for (var end = Time + seconds; Time < end;)
        {
            var s = Settings;
            _phase = !s.Pumping ? double.NaN : double.IsNaN(_phase) ? 0 : _phase + StepSeconds * s.Bpm / 60;
            var stroke = _phase - s.Delay * s.Bpm / 60 is >= 0 and var phase ? GetPumpFlow(phase % 1 / s.Duty) : 0;
            var inflow = _inflow += (stroke - _inflow) * StepSeconds / (StepSeconds + s.RunOn);
            var (linear, square) = (s.R * (1 - s.Turbulence), s.R * s.Turbulence / s.MeanFlow);
            var outflow = 2 * _head / (linear + Math.Sqrt(linear * linear + 4 * square * _head));
            _head += StepSeconds * (inflow - outflow) / s.C;
            _metered += ((s.Probe == FlowPosition.Inflow ? inflow
                : outflow) - _metered) * StepSeconds / (StepSeconds + s.FlowTau);
            _volumes.Add(_volumes[^1] + StepSeconds * _metered);
            var valve = s.EdgeBpm is { } bpm ? bpm > 0 && Time * bpm / 60 % 1 < s.Duty : _phase % 1 < s.Duty;
            if (valve != _valve && isObserved)
            {
                Twin.AddEdge(Time, valve);
            }

            _valve = valve;
            _catheter.Enqueue(s.InVentricle && inflow < 0.05 * s.MeanFlow ? 6 : s.Floor + _head + s.Zc * inflow);
            SampleSensors(_catheter.Count > s.PressureLag / StepSeconds ? _catheter.Dequeue()
                : _catheter.Peek(), inflow, isObserved);
        }

        return this;
    }

    /// <summary>Runs the rig into a file, with no twin beside it. A further call appends to that file.</summary>
    public (Signal Pressure, Signal Flow) RecordSignals(double seconds)
    {
        _recording = true;
        RunSeconds(seconds, isObserved: false);
        _recording = false;
        return (ToUniformSignal(_pressures, Settings.PressureHz), ToUniformSignal(_flows, Settings.FlowHz));

        static Signal ToUniformSignal(List<(double Time, double Value)> samples, double hz) =>
            new(samples.Select(sample => sample.Value).ToArray(), hz, samples[0].Time);
    }

    public SimulatedRig ChangeTraits(Func<RigTraits, RigTraits> change)
    {
        Settings = change(Settings);
        return this;
    }

    public SimulatedRig RunAtRest(double seconds) =>
        ChangeTraits(s => s with { Pumping = false }).RunSeconds(seconds).ChangeTraits(s => s with { Pumping = true });

    public SimulatedRig RunBeats(double count) => RunSeconds(count * 60 / Settings.Bpm);

    /// <summary>The RMS of the modelled pressure less the noiseless one, at the end of the run.</summary>
    public double GetTrueResidual(double seconds) => Math.Sqrt(
        Samples.Where(sample => sample.Time > Samples[^1].Time - seconds)
            .Average(sample => Math.Pow(sample.PressureMmHg - Truth[sample.Time].MmHg, 2)));

    private void SampleSensors(double pressure, double inflow, bool isObserved)
    {
        var s = Settings;
        if (Time >= _nextPressure)
        {
            _nextPressure += 1 / s.PressureHz;
            if (_recording)
            {
                _pressures.Add((Time, ReadPressure()));
            }

            if (isObserved && s.HasPressure)
            {
                var reading = ReadPressure();
                Truth[Time] = (pressure, inflow);
                Twin.AddPressure(Time, reading);
                LastFlow = _detector.AddSample(Time, reading) is { } beat ? Twin.AddBeat(beat) : LastFlow;
            }
        }

        if (Time >= _nextFlow)
        {
            _nextFlow += 1 / s.FlowHz;
            var (last, width) =
                (_volumes.Count - 1 - (int)(s.FlowLag / StepSeconds), Math.Max(1, (int)(s.FlowWidth / StepSeconds)));
            if ((isObserved || _recording) && s.HasFlow && last >= width)
            {
                var flow = Math.Min(
                    s.HighestMlPerS,
                    (_volumes[last] - _volumes[last - width]) / (width * StepSeconds) + s.FlowNoise * _normal.Sample());
                flow = s.HasFlowOutliers ? InjectOutlier(flow, s.PressureHz) : flow;
                if (isObserved)
                {
                    Twin.AddFlow(Time + s.FlowJitter * _normal.RandomSource.NextDouble(), flow);
                }
                else
                {
                    _flows.Add((Time, flow));
                }
            }
        }

        while (Twin.TryTakeSample(out var sample))
        {
            Samples.Add(sample);
        }

        double ReadPressure() =>
            InjectOutlier(Math.Min(s.HighestMmHg, Math.Round(pressure + s.Noise * _normal.Sample())), s.PressureHz);
    }

    private double InjectOutlier(double value, double rateHz) =>
        Settings.OutliersPerSecond > 0 && _normal.RandomSource.NextDouble() < Settings.OutliersPerSecond / rateHz
            ? Settings.OutlierValue
            : value;

    /// <summary>The inflow at a fraction of the valve's systole. Each shape has an area of about one.</summary>
    private double GetPumpFlow(double x) => Settings.MeanFlow / Settings.Duty * (Settings.StrokeShape, x) switch
    {
        (StrokeShape.RunsOn, < 1) => 1 - Math.Exp(-x / 0.08),
        (StrokeShape.RunsOn, _) => Math.Exp((1 - x) / 0.08),
        (StrokeShape.Stretched, < 1.3) => Math.PI / 2.6 * double.SinPi(x / 1.3),
        (_, >= 1) => 0,
        (StrokeShape.SinSquared, _) => 2 * Math.Pow(double.SinPi(x), 2),
        (StrokeShape.HalfSine, _) => Math.PI / 2 * double.SinPi(x),
        (StrokeShape.Square, _) => 1,
        (StrokeShape.Triangle, _) => 2 * Math.Min(x / 0.3, (1 - x) / 0.7),
        (StrokeShape.FrontLoaded, _) => 3.157 * Math.Exp(-3 * x),
        (StrokeShape.LatePeak, _) => 20 * x * x * x * (1 - x),
        (StrokeShape.Ramp, _) => 2 * x,
        (StrokeShape.TwoHumps, _) => 2 * Math.Pow(double.SinPi(2 * x), 2) * (x < 0.5 ? 1.5 : 0.5),
        (StrokeShape.Spike, _) => x < 0.25 ? 8 * Math.Pow(double.SinPi(4 * x), 2) : 0,
        (StrokeShape.EndsEarly, _) => x < 0.6 ? Math.PI / 1.2 * double.SinPi(x / 0.6) : 0,
        _ => Math.Max(0, 2.5 - 1.5 * _head / (Settings.MeanFlow * Settings.R)) * (1 - Math.Exp(-x / 0.05)),
    };
}

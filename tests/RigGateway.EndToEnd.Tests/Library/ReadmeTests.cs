using RigGateway.Models.Analysis;
using RigGateway.Models.Cuff;
using RigGateway.Models.Patient;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.EndToEnd.Tests.Library;

/// <summary>The example of the library's README compiles, and prints what its comments state.</summary>
public sealed class ReadmeTests
{
    private FakeConsole Console { get; } = new();

    [Fact]
    public void The_example_prints_what_its_comments_say()
    {
        var readme = File.ReadAllText(Repository.GetPath("src/RigGateway.Models/README.md"));
        var example = readme.Split("```")[1]["csharp".Length..];
        var compiled = File.ReadAllText(Repository.GetPath("tests/RigGateway.EndToEnd.Tests/Library/ReadmeTests.cs"));

        RunExample();

        Assert.All(example.Split('\n'), line => Assert.Contains(RemoveWhitespace(line), RemoveWhitespace(compiled)));
        Assert.Equal(example.Split('\n').SelectMany(line => line.Split("; // ").Skip(1)), Console.Lines);
    }

    private static string RemoveWhitespace(string code) =>
        string.Concat(code.Where(letter => !char.IsWhiteSpace(letter)));

    private void RunExample()
    {
        // A three-element model under a textbook inflow of 6 L/min.
        var model = new Windkessel(WindkesselKind.Wk3, r: 1, c: 1.2, zc: 0.05);
        var inflow = new TextbookInflow(bpm: 72);
        Console.WriteLine($"mean {model.Settle(inflow).Beat().MeanMmHg:0} mmHg"); // mean 105 mmHg

        // Ten seconds of it at 240 Hz, analysed as a recording would be.
        var flow = new Signal(Enumerable.Range(0, 2400).Select(i => inflow.At(i / 240.0)).ToArray(), rateHz: 240);
        var pressure = model.Settle(flow);
        Console.WriteLine($"{ArterialAnalysis.Of(pressure, flow).Beats?.Bpm:0} bpm"); // 72 bpm
        var fit = WindkesselFit.Find(WindkesselKind.Wk3, pressure, flow);
        Console.WriteLine($"C {fit?.Model.C:F2} mL/mmHg"); // C 1.20 mL/mmHg

        // A cuff on that pressure. A recording that gives no reading has a Refusal, which says why.
        var artery = model.Settle(inflow);
        var reading = new Oscillometer().Read(new VirtualCuff().Deflate(artery.PressureAt, artery.Beat()))[0];
        Console.WriteLine(reading.Refusal?.Message ?? $"pulse {reading.Bpm:0} bpm"); // pulse 72 bpm

        // A patient who is paced from 100 s on.
        var run = new PatientExperiment { Seconds = 200, PacedBpm = 100 }.Run();
        Console.WriteLine($"paced at {run.After.Bpm:0} bpm"); // paced at 100 bpm
    }

    private sealed class FakeConsole
    {
        public List<string> Lines { get; } = [];

        public void WriteLine(string line) => Lines.Add(line);
    }
}

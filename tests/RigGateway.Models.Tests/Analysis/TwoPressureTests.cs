using RigGateway.Models.Analysis;
using RigGateway.Models.Signals;
using RigGateway.Models.Tests.Windkessels;
using RigGateway.Models.Windkessels;
using static RigGateway.Models.Tests.Analysis.TestSignals;

namespace RigGateway.Models.Tests.Analysis;

public class TwoPressureTests
{
    private static readonly Func<double, double> Pressure =
        Windkessel.CreateTextbook(WindkesselKind.Wk3).Settle(Inflow).PressureAt;

    [Theory]
    [InlineData(7.3, 0)]
    [InlineData(42.5, 0)]
    [InlineData(61, 0.3)]
    [InlineData(240, 0.3)]
    public void A_known_delay_is_found_within_3_ms_at_200_Hz(double delayMs, double noise)
    {
        var distal = SampleFunction(t => 0.9 * Pressure(t + 8 - delayMs / 1000), 30).WithNoise(noise, 1);
        var proximal = SampleFunction(Pressure, 30).WithNoise(noise, 2);

        var transit = ArterialAnalysis.Of(proximal, null, new() { Distal = distal, DistanceM = 0.6 }).Transit!;

        Assert.Equal(delayMs, transit.TransitMs!.Value, 3.0);
        Assert.Equal(600 / transit.TransitMs.Value, transit.PwvMPerS!.Value, 1e-9);
        AssertNear(0.1 * SampleFunction(Pressure, 0.8).Values.ToArray().Average(), transit.DropMmHg, 0.01);
        Assert.Null(transit.Reason);
    }

    // The expected values are from a separate calculation, with slopes by central differences.
    [Theory]
    [InlineData("mock-loop/normovolemic.csv", 13.6, -1.00)]
    [InlineData("mock-loop/cardiogenic_shock.csv", 21.9, -2.94)]
    public void A_real_pair_agrees_with_an_independent_calculation(string file, double transitMs, double dropMmHg)
    {
        var pressure = PublicRecording.ReadPressure(file);
        var distal = new Signal(PublicRecording.ReadColumn(file, 3), pressure.RateHz);

        var transit = ArterialAnalysis.Of(pressure, null, new() { Distal = distal }).Transit!;

        Assert.Equal(transitMs, transit.TransitMs!.Value, 1.0);
        Assert.Equal(dropMmHg, transit.DropMmHg!.Value, 0.05);
    }

    [Fact]
    public void A_pulse_that_cannot_be_timed_gives_the_reason_and_no_time()
    {
        (Signal Distal, string Id)[] cases =
        [
            (SampleFunction(t => Pressure(t + 0.04), 10), "analysis.distal-first"),
            (SampleFunction(Pressure, 10), "analysis.transit-too-short"),
            (SampleFunction(_ => 80, 10), "analysis.no-distal-upstroke"),
            (SampleFunction(_ => 80, 10).WithNoise(2, 1), "analysis.unsteady-transit"),
        ];

        Assert.All(cases, item =>
        {
            var options = new AnalysisOptions { Distal = item.Distal, DistanceM = 1 };
            var transit = ArterialAnalysis.Of(SampleFunction(Pressure, 10), null, options).Transit!;
            Assert.Equal((null, null), (transit.TransitMs, transit.PwvMPerS));
            Assert.Contains(item.Id, transit.Reason.GetIds());
        });
    }

    [Theory]
    [InlineData(200, 1)]
    [InlineData(1000, 1.1)]
    public void The_valve_indices_are_within_3_percent_of_their_closed_forms(double rateHz, double density)
    {
        // Half sines of 400 mL/s for 0.28 s and of -100 mL/s for 0.06 s, then a leak of 8 mL/s for 0.46 s.
        static double GetFlow(double t) => t < 0.28 ? 400 * Math.Sin(Math.PI * t / 0.28)
            : t < 0.34 ? -100 * Math.Sin(Math.PI * (t - 0.28) / 0.06)
            : -8;
        static double GetGradient(double t) => t < 0.28
            ? 15 * Math.Sin(Math.PI * t / 0.28)
            : -Math.Min(70, 200 * Math.Min(t - 0.28, 0.8 - t));
        Signal CreateSignal(Func<double, double> value) => SampleFunction(t => value((t + 0.3012) % 0.8), 10, rateHz);
        var options = new AnalysisOptions
        {
            Ventricle = CreateSignal(t => Pressure(t) + GetGradient(t)),
            DensityGPerMl = density,
        };

        var valve = ArterialAnalysis.Of(CreateSignal(Pressure), CreateSignal(GetFlow), options).Valve!;

        var (forward, closing, leakage) = (400 * 0.28 * 2 / Math.PI, 100 * 0.06 * 2 / Math.PI, 8 * 0.46);
        AssertNear(forward, valve.ForwardMl, 0.03);
        AssertNear(closing, valve.ClosingMl, 0.03);
        AssertNear(leakage, valve.LeakageMl, 0.03);
        AssertNear((closing + leakage) / forward, valve.RegurgitantFraction, 0.03);
        AssertNear(30 / Math.PI, valve.MeanGradientMmHg, 0.03);
        AssertNear(400 / Math.Sqrt(2) / (51.6 * Math.Sqrt(30 / Math.PI / density)), valve.EoaCm2, 0.03);
    }

    [Fact]
    public void An_inflow_alone_gives_the_volumes_and_an_outflow_gives_none()
    {
        var (pressure, flow) = (SampleFunction(Pressure, 10), SampleFunction(Inflow.At, 10));

        var valve = ArterialAnalysis.Of(pressure, flow).Valve!;

        AssertNear(0.8 * flow.Slice(0, 0.8).Values.ToArray().Average(), valve.ForwardMl, 0.01);
        Assert.Equal((0, 0, null), (valve.ClosingMl, valve.LeakageMl, valve.EoaCm2));
        Assert.Equal(AnalysisMessages.ValveNeedsVentricle, valve.Reason);
        Assert.Null(ArterialAnalysis.Of(pressure, flow, new() { FlowPosition = FlowPosition.Outflow }).Valve);
    }
}

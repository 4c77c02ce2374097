using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;
using static RigGateway.Models.Windkessels.WindkesselKind;

namespace RigGateway.Models.Tests.Windkessels;

public class WindkesselTests
{
    private static readonly TextbookInflow Inflow = new();

    public static TheoryData<WindkesselKind> Kinds => [Wk2, Wk3, Wk4s, Wk4p];

    // The expected pressures were computed independently, by Fourier series.
    [Theory]
    [InlineData(Wk2, 1, 72, 0.4, 500, 129.69, 73.74, 100)]
    [InlineData(Wk3, 1, 72, 0.4, 500, 141.81, 75.23, 105)]
    [InlineData(Wk4s, 1, 72, 0.4, 500, 129.07, 75.81, 105)]
    [InlineData(Wk4p, 1, 72, 0.4, 500, 124.46, 75.15, 100)]
    [InlineData(Wk4p, 0.5, 72, 0.4, 500, 155.00, 53.42, 100)]
    [InlineData(Wk2, 1, 180, 0.3, 424, 71.79, 55.91, 63.6)]
    public void The_settled_beat_meets_the_reference_values(
        WindkesselKind kind, double c, double bpm, double duty, double peak, double high, double low, double mean)
    {
        var beat = new Windkessel(kind, 1, c, 0.05, 0.005).Settle(new TextbookInflow(bpm, duty, peak)).Beat();

        Assert.Equal(high, beat.SystolicMmHg, 0.02);
        Assert.Equal(low, beat.DiastolicMmHg, 0.02);
        Assert.Equal(mean, beat.MeanMmHg, 0.02);
    }

    [Theory]
    [InlineData(Wk2, 0.1315, -82.4)]
    [InlineData(Wk3, 0.1467, -62.7)]
    [InlineData(Wk4s, 0.1145, -54.0)]
    [InlineData(Wk4p, 0.1120, -71.6)]
    public void The_impedance_meets_the_reference_values(WindkesselKind kind, double modulus, double degrees)
    {
        var impedance = Windkessel.CreateTextbook(kind).GetImpedance(1.2);

        Assert.Equal(modulus, impedance.Magnitude, 0.00006);
        Assert.Equal(degrees, double.RadiansToDegrees(impedance.Phase), 0.06);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Stepping_a_sampled_inflow_agrees_with_the_closed_form(WindkesselKind kind)
    {
        var model = Windkessel.CreateTextbook(kind);
        var sampled = SampleFunction(Inflow.At, 12_000, 20_000);
        var (settled, run) = (model.Settle(sampled), model.SimulateTransient(sampled, 20));

        for (var i = 7; i < sampled.Count; i += 97)
        {
            Assert.Equal(model.Settle(Inflow).PressureAt(sampled.GetTime(i)), settled.Values[i], 0.01);
            Assert.Equal(model.SimulateTransient(Inflow, 20).PressureAt(sampled.GetTime(i)), run.Values[i], 0.01);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_run_starts_at_its_pressure_and_ends_in_the_settled_beat(WindkesselKind kind)
    {
        var model = Windkessel.CreateTextbook(kind);
        var run = model.SimulateTransient(Inflow, 75);

        Assert.Equal(75, run.PressureAt(0), 9);
        Assert.Equal(
            SampleFunction(run.PressureAt, 12_000, 10_000).Values.ToArray().Average(), run.Beat(0).MeanMmHg, 0.001);
        Assert.Equal(model.Settle(Inflow).Beat().SystolicMmHg, run.Beat(30).SystolicMmHg, 6);
    }

    [Fact]
    public void A_step_of_any_size_is_exact()
    {
        var pressure =
            new Windkessel(Wk2, 2, 1.5).SimulateTransient(SampleFunction(_ => 10, rateHz: 0.25, count: 3), 100);

        Assert.Equal(20 + 80 * Math.Exp(-8 / 3.0), pressure.Values[2], 10);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(1e300)]
    [InlineData(double.NaN)]
    public void An_impossible_element_is_rejected(double value)
    {
        Assert.Throws<ArgumentOutOfRangeException>("c", () => new Windkessel(Wk2, 1, value));
        Assert.Throws<ArgumentOutOfRangeException>("l", () => new Windkessel(Wk4p, 1, 1, 0.05, value));
    }

    [Fact]
    public void Units_convert_to_SI_and_CGS()
    {
        Assert.Equal(1.333e8, PhysicalQuantity.Resistance.ConvertValue(1, UnitSystem.Si), 1e5);
        Assert.Equal(7.50e-9, PhysicalQuantity.Compliance.ConvertValue(1, UnitSystem.Si), 1e-11);
        Assert.Equal(6.67e5, PhysicalQuantity.Inertance.ConvertValue(0.005, UnitSystem.Si), 1e3);
        Assert.Equal(1333.223_874, PhysicalQuantity.Resistance.ConvertValue(1, UnitSystem.Cgs), 1e-6);
    }

    internal static Signal SampleFunction(Func<double, double> value, double rateHz, int count) =>
        new(Enumerable.Range(0, count).Select(i => value(i / rateHz)).ToArray(), rateHz);
}

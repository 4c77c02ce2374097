using RigGateway.Models.Windkessels;
using RigGateway.Reports.Windkessels;

namespace RigGateway.Reports.Tests.Windkessels;

public sealed class SimulationTests
{
    [Fact]
    public void The_decay_falls_towards_the_floor_by_e_in_each_time_constant()
    {
        var simulation = CreateWk2(("floor", "20"), ("c", "1,5"));
        var start = simulation.GetPressureAt(simulation.Inflow.Systole);

        var response = LabResponse.CreateDecay([simulation]);

        Assert.Equal(3 * 1.5, response.DecayX![^1] - response.DecayX[0], 1e-5);
        Assert.Equal(start, response.DecayMmHg![0], 0.01);
        Assert.Equal(20 + (start - 20) * Math.Exp(-3), response.DecayMmHg[^1], 0.001);
    }

    [Fact]
    public void The_table_and_the_CSV_of_a_report_give_the_same_mean()
    {
        var simulation = CreateWk2();

        var report = SimulationReport.Create(simulation, new SimulationResult(simulation));

        // The mean of a sin² inflow is half its peak times the duty, and R is 1.
        var mean = report.Sections[0].Tables[0].Rows.Single(row => row.FirstOrDefault() == LabelMessages.Mean)[1];
        Assert.Equal(new NumberMessage("100.00"), mean);
        Assert.Equal(100, report.Csv!.Rows.Average(row => (double)row[1]!), 0.001);
    }

    private static Simulation CreateWk2(params (string Name, string Text)[] values) => new(
        WindkesselKind.Wk2,
        SimulationInputs.ReadValues(new(values.Select(value => new InputValue(value.Name, value.Text)), "")));
}

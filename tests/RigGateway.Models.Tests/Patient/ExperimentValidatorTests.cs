using RigGateway.Models.Patient;

namespace RigGateway.Models.Tests.Patient;

public class ExperimentValidatorTests
{
    private static readonly Dictionary<string, PatientExperiment> Rejected = new()
    {
        ["bleed 1301 is out of range. Use 0 to 1300 mL"] = new() { BleedMl = 1301 },
        ["bleed -1"] = new() { BleedMl = -1 },
        ["bleed NaN"] = new() { BleedMl = double.NaN },
        ["Use 0 to 100 mL"] = new() { BleedMl = 200, Parameters = CreateParameters("blood_volume", 4000) },
        ["seconds Infinity"] = new() { Seconds = double.PositiveInfinity },
        ["seconds 0"] = new() { Seconds = 0 },
        ["ends before the interventions"] = new() { Seconds = 100, Blockade = true },
        ["FiO2 21"] = new() { FiO2 = 21 },
        ["FiCO2 5"] = new() { FiCO2 = 5 },
        ["add up to more than 1"] = new() { FiO2 = 0.95, FiCO2 = 0.1 },
        ["PacedBpm 0"] = new() { PacedBpm = 0 },
        ["AorticStiffness 0"] = new() { AorticStiffness = 0 },
        ["Use 0.028 to 2.8 mL/mmHg"] = new() { Parameters = CreateParameters("systemic.aorta.compliance", 0) },
        ["The nearest is systemic.aorta.compliance"] = new() { Parameters = CreateParameters("aorta.complaince", 0.2) },
    };

    private static readonly Dictionary<string, PatientExperiment> Warned = new()
    {
        ["Run for 90 s"] = new() { Seconds = 10.001 },
        ["Run for 190 s"] = new() { Seconds = 105, BleedMl = 100 },
        ["below 8 %"] = new() { Seconds = 101, FiO2 = 0.07 },
        ["above 7 %"] =
            new() { Seconds = 101, Parameters = CreateParameters("gas_exchange.inspired_carbon_dioxide", 0.08) },
        ["no dissolved O2"] = new() { Seconds = 101, FiO2 = 1 },
        ["collapsed"] = new() { Seconds = 190, BleedMl = 1300, Blockade = true },
    };

    public static TheoryData<string> RejectedCases => [.. Rejected.Keys];

    public static TheoryData<string> Warnings => [.. Warned.Keys];

    [Theory]
    [MemberData(nameof(RejectedCases))]
    public void What_the_model_cannot_describe_is_rejected_with_the_reason(string reason) =>
        Assert.Contains(reason, Assert.ThrowsAny<ArgumentException>(() => Rejected[reason].Run()).Message);

    [Theory]
    [MemberData(nameof(Warnings))]
    public void What_is_untested_is_run_with_a_warning(string reason) =>
        Assert.Contains(Warned[reason].Run().Warnings, warning => warning.Contains(reason));

    [Fact]
    public void A_run_that_breaks_down_says_so_and_reports_no_figures()
    {
        var tooStiffForFixedSteps = new PatientExperiment
        {
            Seconds = 110,
            UsesReferenceIntegrator = true,
            Parameters = CreateParameters("lungs.larynx.compliance", 0.0002),
        };

        Assert.Contains(
            "after 101 s", Assert.ThrowsAny<NotFiniteNumberException>(() => tooStiffForFixedSteps.Run()).Message);
    }

    private static Dictionary<string, double> CreateParameters(string name, double value) => new() { [name] = value };
}

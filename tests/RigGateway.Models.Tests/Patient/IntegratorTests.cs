using RigGateway.Models.Patient;
using RigGateway.Models.Patient.Numerics;

namespace RigGateway.Models.Tests.Patient;

public class IntegratorTests
{
    [Fact]
    public void The_state_is_77_numbers_holding_5200_mL()
    {
        Assert.Equal(77, StateVector.AsReadOnlySpan(BodyState.Initial).Length);
        Assert.Equal(5200, BodyState.Initial.Blood.TotalVolume);
    }

    [Fact]
    public void The_rates_at_the_start_match_the_reference()
    {
        var integrator = new ReferenceIntegrator(new PatientBody(new Physiology()));

        integrator.RunUntil(integrator.StepSeconds);

        var (blood, slow) = (integrator.Rates.Blood, integrator.Rates.Slow);
        using var expect = new SoftAssertions();
        expect.AssertWithinPercent("period", 0.929, integrator.Body.Beat.Period, 0.1);
        expect.AssertWithinPercent("aortic flow", -4717, blood.Systemic.Aorta.Outflow, 0.1);
        expect.AssertWithinPercent("arterioles", -73.47, blood.Systemic.Arterioles, 0.1);
        expect.AssertWithinPercent("thoracic veins", -10.86, blood.Systemic.ThoracicVeins, 0.1);
        expect.AssertWithinPercent("right atrium", 52.09, blood.RightHeart.Atrium, 0.1);
        expect.AssertWithinPercent("pulmonary flow", 1004.6, blood.Pulmonary.Artery.Outflow, 0.1);
        expect.AssertWithinPercent("left atrium", 28.41, blood.LeftHeart.Atrium, 0.1);
        expect.AssertWithinPercent("alveolar O2", -0.001169, slow.LungGas.Alveoli.O2, 0.1);
        expect.AssertWithinPercent("alveolar CO2", 0.000627, slow.LungGas.Alveoli.CO2, 0.1);
        expect.AssertWithinPercent("baroreceptors", -5.505, slow.Nerves.AdaptedPressure, 0.1);
        expect.AssertWithinPercent("chemoreceptors", 0.3732, slow.Nerves.Chemoreceptors.Response, 0.1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_step_allocates_nothing(bool straight)
    {
        var body = new PatientBody(new Physiology()) { Chemoreflex = true };
        Integrator integrator = straight ? new ReferenceIntegrator(body) : new MultirateIntegrator(body);
        integrator.RunUntil(6);

        var before = GC.GetAllocatedBytesForCurrentThread();
        integrator.RunUntil(12);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    /// <summary>Each of these puts a time constant below 0.7 ms, where a plain 2 ms step is unstable.</summary>
    [Theory]
    [InlineData("systemic.aorta.resistance", 0.6)]
    [InlineData("systemic.aorta.inertance", 0.000022)]
    [InlineData("heart.left_ventricle.viscosity", 0.0000375)]
    [InlineData("heart.right_ventricle.viscosity", 0.00014)]
    public void The_multirate_steps_follow_the_straight_ones_when_the_blood_is_stiff(string name, double value)
    {
        var physiology = PatientParameter.GetByName(name).SetValue(new Physiology(), value);
        Integrator[] both =
            [new ReferenceIntegrator(new PatientBody(physiology)), new MultirateIntegrator(
                new PatientBody(physiology))];

        var (straight, multirate) = (GetPeaks(both[0]), GetPeaks(both[1]));

        Assert.Equal(straight.Aorta, multirate.Aorta, 0.5);
        Assert.Equal(straight.Pulmonary, multirate.Pulmonary, 0.3);
    }

    [Fact]
    public void Runge_Kutta_is_of_the_fourth_order() =>
        Assert.Equal(16, GetDecayError(0.02) / GetDecayError(0.01), 0.5);

    [Fact]
    public void A_delay_line_gives_its_initial_value_and_then_the_past()
    {
        var line = new DelayLine<int>(step: 0.1, maxDelay: 0.3, initial: -1);
        var read = new List<int>();

        for (var sample = 0; sample < 6; sample++)
        {
            read.Add(line.GetDelayed(0.3));
            line.Add(sample);
        }

        Assert.Equal([-1, -1, -1, 0, 1, 2], read);
    }

    // For y' = -y, the midpoint method multiplies by 1 - h + h²/2, and the classical method adds -h³/6 + h⁴/24.
    [Theory]
    [InlineData(0.08, 0.9232)]
    [InlineData(0.12, 0.88692064)]
    public void A_step_ends_as_the_midpoint_method_only_within_the_tolerance(double step, double expected)
    {
        var rungeKutta = new RungeKutta<double>((_, in value, out rate) => rate = -value, midpointTolerance: 0.05);
        var state = 1.0;

        rungeKutta.AdvanceStep(0, step, ref state, -state);

        Assert.Equal(expected, state, 1e-12);
    }

    private static (double Aorta, double Pulmonary) GetPeaks(Integrator integrator)
    {
        var (aorta, pulmonary) = (0.0, 0.0);
        integrator.RunUntil(10, () =>
        {
            aorta = Math.Max(aorta, integrator.Now.Flow.Systemic.AorticPressure);
            pulmonary = Math.Max(pulmonary, integrator.Now.Flow.Pulmonary.ArterialPressure);
        });
        return (aorta, pulmonary);
    }

    private static double GetDecayError(double step)
    {
        var rungeKutta = new RungeKutta<double>((_, in value, out rate) => rate = -value);
        var remaining = 1.0;
        for (var i = 0; i < Math.Round(1 / step); i++)
        {
            rungeKutta.AdvanceStep(i * step, step, ref remaining, -remaining);
        }

        return remaining - Math.Exp(-1);
    }
}

using RigGateway.Models.Patient.Control;
using RigGateway.Models.Patient.Numerics;

namespace RigGateway.Models.Patient;

internal sealed class PatientSubject(Integrator integrator, SampleCollector samples)
{
    /// <summary>The nerves swing within each beat and breath, so a blockade holds their mean over this time.</summary>
    public const double BlockadeMeanSeconds = 10;

    private readonly int _stepsPerSample = (int)Math.Round(1 / (PatientSample.RateHz * integrator.StepSeconds));
    private long _stepCount;
    private double _bledMl;

    public PatientBody Body => integrator.Body;

    public SampleCollector Samples => samples;

    /// <summary>The most by which the blood in the body and the blood lost have missed the blood volume.</summary>
    public double VolumeErrorMl { get; private set; }

    public Action<PatientSample>? OnSample { get; init; }

    /// <inheritdoc cref="Integrator.OnSecond"/>
    public Action<double>? OnSecond { set => integrator.OnSecond = value; }

    /// <summary>Sets the end of the next window. Call it before running into that window.</summary>
    public void SetWindowEnd(double end) =>
        samples.SetWindowEnd((int)Math.Ceiling(Math.Round(end / integrator.StepSeconds) / _stepsPerSample));

    public void RunUntil(double end) => integrator.RunUntil(end, RecordSample);

    /// <summary>Integrates without intervention until the interventions are due.</summary>
    public RestSnapshot RunToRest()
    {
        var effectors = new StateMean<Effectors.State>();
        SetWindowEnd(PatientExperiment.InterventionTime);
        RunUntil(PatientExperiment.InterventionTime - BlockadeMeanSeconds);
        integrator.RunUntil(PatientExperiment.InterventionTime, () =>
        {
            RecordSample();
            effectors.Add(Body.State.Slow.Nerves.Effectors);
        });
        return new RestSnapshot(this, samples.GetWindow(), effectors.Value);
    }

    public PatientSubject Clone() => new(((MultirateIntegrator)integrator).Clone(), samples.Clone())
    { _stepCount = _stepCount, _bledMl = _bledMl, VolumeErrorMl = VolumeErrorMl };

    private void RecordSample()
    {
        _bledMl += Body.BleedRate * integrator.StepSeconds;
        if (_stepCount++ % _stepsPerSample == 0)
        {
            var sample = PatientSample.FromObservation(Body, integrator.Now);
            samples.Add(sample);
            OnSample?.Invoke(sample);
            var error = Body.State.Blood.TotalVolume + _bledMl - Body.Physiology.BloodVolume;
            VolumeErrorMl = Math.Max(VolumeErrorMl, Math.Abs(error));
        }
    }
}

/// <summary>
/// A patient at the moment of the interventions, with their last minute and their nerves' mean effect.
/// </summary>
internal sealed record RestSnapshot(PatientSubject Subject, PatientWindow Window, Effectors.State Effectors);

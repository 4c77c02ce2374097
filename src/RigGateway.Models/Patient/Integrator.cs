using RigGateway.Models.Patient.Numerics;

namespace RigGateway.Models.Patient;

/// <summary>
/// Moves a <see cref="Patient.PatientBody"/> through time in uniform steps, and observes it at the start of each.
/// </summary>
internal abstract class Integrator(PatientBody body, double step)
{
    private Observation _now;

    public PatientBody Body { get; } = body;

    /// <summary>In seconds.</summary>
    public double StepSeconds { get; } = step;

    /// <summary>The body as it was at the start of the latest step.</summary>
    public ref Observation Now => ref _now;

    /// <summary>
    /// Receives each whole second of the patient's time as it is reached, and may throw to end the run.
    /// </summary>
    public Action<double>? OnSecond { get; set; }

    protected long StepCount { get; set; }

    /// <exception cref="NotFiniteNumberException">The equations have no solution that the steps can follow.</exception>
    public void RunUntil(double end, Action? afterStep = null)
    {
        var (last, stepsPerSecond) = ((long)Math.Round(end / StepSeconds), (long)Math.Round(1 / StepSeconds));
        while (StepCount < last)
        {
            _now.Time = StepCount * StepSeconds;
            Body.AdvanceClocks(_now.Time);
            AdvanceStep(_now.Time);
            StepCount++;
            afterStep?.Invoke();
            if (StepCount % stepsPerSecond == 0 || StepCount == last)
            {
                ThrowIfNotFinite();
                OnSecond?.Invoke(StepCount * StepSeconds);
            }
        }
    }

    /// <summary>Fills in <see cref="Now"/>, and takes the body's state to the end of the step.</summary>
    protected abstract void AdvanceStep(double time);

    private void ThrowIfNotFinite()
    {
        if (!double.IsFinite(StateVector.GetSquaredLength(Body.State)))
        {
            throw new DivergenceException(PatientMessages.Diverged(_now.Time));
        }
    }
}

internal sealed class DivergenceException(Message message) : NotFiniteNumberException(message.ToString())
{
    public Message LocalizedMessage => message;
}

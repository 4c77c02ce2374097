using System.Collections.Concurrent;
using System.Collections.ObjectModel;

namespace RigGateway.Models.Patient;

/// <summary>A resting adult, left alone for 100 s, and what is then done to them.</summary>
/// <example><c>new PatientExperiment { Seconds = 400, BleedMl = 520 }.Run().After.MeanMmHg</c></example>
public sealed record PatientExperiment
{
    /// <summary>When the interventions are applied, in seconds.</summary>
    internal const double InterventionTime = 100;

    internal const double BleedSeconds = 10;

    /// <summary>The length of the windows that are reported.</summary>
    internal const double WindowSeconds = 60;

    /// <summary>The length of the run, from 10 to 3600. With an intervention it must be over 100.</summary>
    public double Seconds { get; init; } = 300;

    /// <summary>Taken from the aorta over 10 s, up to a quarter of the 5200 mL.</summary>
    public double BleedMl { get; init; }

    /// <summary>The inspired fraction of oxygen, from 0.05 to 1, or null for room air.</summary>
    public double? FiO2 { get; init; }

    /// <summary>The inspired fraction of carbon dioxide, up to 0.15, or null for room air.</summary>
    public double? FiCO2 { get; init; }

    /// <summary>Holds everything that the autonomic nerves control at its mean of the 10 s before.</summary>
    public bool Blockade { get; init; }

    /// <summary>Lets the blood gases drive breathing, from the start. Otherwise its rate and depth are fixed.</summary>
    public bool Chemoreflex { get; init; }

    /// <summary>A fixed heart rate, from 30 to 200, or null to leave it to the nerves.</summary>
    public double? PacedBpm { get; init; }

    /// <summary>
    /// From 0.25 to 10 times normal. It divides the aorta's compliance, and its square root multiplies the aorta's
    /// resistance, as it would the characteristic impedance of a tube.
    /// </summary>
    public double AorticStiffness { get; init; } = 1;

    /// <summary>
    /// New values, by <see cref="PatientParameter.Name"/>. They override the gases and the stiffness.
    /// </summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Steps every variable at 0.5 ms: many times slower, and there to check the usual integration.</summary>
    internal bool UsesReferenceIntegrator { get; init; }

    internal bool HasIntervention =>
        BleedMl > 0 || Blockade || PacedBpm is not null || CreatePhysiology() != new Physiology();

    /// <summary>Rejects what the model cannot describe, without running it.</summary>
    /// <exception cref="ArgumentException">
    /// A value is outside its limits. The message can be shown to a user.
    /// </exception>
    public void Validate() => ExperimentValidator.ThrowIfInvalid(this);

    /// <summary>Runs the experiment on the calling thread.</summary>
    /// <param name="onSample">Receives every sample of the run.</param>
    /// <param name="progress">Receives the completed fraction.</param>
    /// <exception cref="ArgumentException">As for <see cref="Validate"/>.</exception>
    /// <exception cref="NotFiniteNumberException">
    /// The parameters lie too far from rest for the model to hold.
    /// </exception>
    public PatientRun Run(
        Action<PatientSample>? onSample = null, Action<double>? progress = null,
        CancellationToken cancellation = default) => Run(onSample, progress, restCache: null, cancellation);

    /// <inheritdoc cref="ExperimentRunner"/>
    internal PatientRun Run(
        Action<PatientSample>? onSample, Action<double>? progress, ConcurrentDictionary<bool, RestSnapshot>? restCache,
        CancellationToken cancellation)
    {
        Validate();
        return new ExperimentRunner(this, onSample, progress, restCache, cancellation).RunExperiment();
    }

    /// <summary>The organs after the interventions.</summary>
    internal Physiology CreatePhysiology()
    {
        var rest = new Physiology();
        var (aorta, air) = (rest.Systemic.Aorta, rest.GasExchange);
        var changed = rest with
        {
            GasExchange = air with
            {
                InspiredOxygen = FiO2 ?? air.InspiredOxygen,
                InspiredCarbonDioxide = FiCO2 ?? air.InspiredCarbonDioxide,
            },
            Systemic = rest.Systemic with
            {
                Aorta = aorta with
                {
                    Compliance = aorta.Compliance / AorticStiffness,
                    Resistance = aorta.Resistance * Math.Sqrt(AorticStiffness),
                },
            },
        };
        return Parameters.Aggregate(
            changed, (organs, set) => PatientParameter.GetByName(set.Key).SetValue(organs, set.Value));
    }
}

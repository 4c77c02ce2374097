using System.Collections.Concurrent;

namespace RigGateway.Models.Patient;

/// <param name="restCache">
/// For a caller that runs many experiments: all begin with the same 100 s, which are cached here, with and without the
/// chemoreflex. The result is the same to the last bit.
/// </param>
internal sealed class ExperimentRunner(
    PatientExperiment experiment, Action<PatientSample>? onSample, Action<double>? progress,
    ConcurrentDictionary<bool, RestSnapshot>? restCache, CancellationToken cancellation)
{
    private const double InterventionTime = PatientExperiment.InterventionTime;

    public PatientRun RunExperiment()
    {
        var rest = experiment.Seconds > InterventionTime ? GetRestingSubject() : null;
        var subject = rest?.Subject ?? CreateSubject();
        subject.SetWindowEnd(experiment.Seconds);
        var before = experiment.HasIntervention ? ApplyInterventions(rest!) : null;
        subject.RunUntil(experiment.Seconds);
        var after = subject.Samples.GetWindow();
        return new PatientRun(
            before, after, subject.Samples.Beats,
            [.. ExperimentValidator.GetWarnings(experiment, after, subject.Body.State)])
        {
            VolumeErrorMl = subject.VolumeErrorMl,
        };
    }

    private PatientSubject CreateSubject()
    {
        var body = new PatientBody(new Physiology()) { Chemoreflex = experiment.Chemoreflex };
        var window = Math.Min(experiment.Seconds, PatientExperiment.WindowSeconds);
        return new PatientSubject(
            experiment.UsesReferenceIntegrator ? new ReferenceIntegrator(body) : new MultirateIntegrator(body),
            new SampleCollector((int)(window * PatientSample.RateHz)))
        { OnSample = onSample, OnSecond = ReportProgress };
    }

    private RestSnapshot GetRestingSubject()
    {
        if (restCache is null || onSample is not null || experiment.UsesReferenceIntegrator)
        {
            return CreateSubject().RunToRest();
        }

        var shared = restCache.GetOrAdd(experiment.Chemoreflex, _ => CreateSubject().RunToRest());
        var clone = shared.Subject.Clone();
        clone.OnSecond = ReportProgress;
        return shared with { Subject = clone };
    }

    private PatientWindow ApplyInterventions(RestSnapshot rest)
    {
        var body = rest.Subject.Body;
        if (experiment.Blockade)
        {
            body.BlockNerves(rest.Effectors);
        }

        body.SetPhysiology(experiment.CreatePhysiology());
        body.PacedBpm = experiment.PacedBpm;
        body.BleedRate = experiment.BleedMl / PatientExperiment.BleedSeconds;
        rest.Subject.RunUntil(Math.Min(InterventionTime + PatientExperiment.BleedSeconds, experiment.Seconds));
        body.BleedRate = 0;
        return rest.Window;
    }

    private void ReportProgress(double time)
    {
        cancellation.ThrowIfCancellationRequested();
        progress?.Invoke(time / experiment.Seconds);
    }
}

using RigGateway.Models.Patient.Circulation;
using RigGateway.Models.Patient.Control;
using RigGateway.Models.Patient.Numerics;

namespace RigGateway.Models.Patient.Study;

/// <summary>
/// The study of Thrash (2024): with the nerves blocked, the chest open and the heart paced, the venae cavae are
/// occluded and the left ventricle's shrinking loops are measured. Its set-up was calibrated to the thesis's results.
/// </summary>
internal static class PressureVolumeStudy
{
    private const double BlockadeTime = 100;
    private const double OcclusionStart = 199;
    private const double OcclusionEnd = 209;
    private const double OcclusionResistance = 1;

    /// <summary>Half the usual step, since the end of ejection is read from a single sample.</summary>
    private const double StepSeconds = 0.001;

    /// <summary>
    /// Runs every case of <see cref="StudyCase.All"/>, on all cores, and gives the results in that order.
    /// </summary>
    /// <param name="progress">Receives the completed fraction, by one thread at a time.</param>
    public static IReadOnlyList<StudyResult> RunStudy(
        Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var cases = StudyCase.All;
        var results = new StudyResult[cases.Count];
        var (gate, secondsDone) = (new Lock(), 0);
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        Parallel.For(0, cases.Count, options, index =>
            results[index] =
                RunStudy(cases[index], body => new MultirateIntegrator(body, StepSeconds) { OnSecond = CountSecond }));
        return results;

        void CountSecond(double _)
        {
            cancellation.ThrowIfCancellationRequested();
            lock (gate)
            {
                progress?.Invoke(++secondsDone / (cases.Count * OcclusionEnd));
            }
        }
    }

    internal static StudyResult RunStudy(StudyCase studyCase, Func<PatientBody, Integrator> createIntegrator)
    {
        var body = new PatientBody(studyCase.CreatePhysiology());
        var integrator = createIntegrator(body);
        PrepareSubject(integrator);
        body.PacedBpm = studyCase.Bpm;

        var samples = new List<(Cycle Beat, LoopSample Sample)>();
        integrator.RunUntil(OcclusionStart - 2 * Heart.MaxPeriod);
        integrator.RunUntil(OcclusionStart, RecordSample);
        body.CavalOcclusion = OcclusionResistance;
        integrator.RunUntil(OcclusionEnd, RecordSample);

        var beats = samples.GroupBy(sample => sample.Beat, sample => sample.Sample).ToList();
        var baseline = beats.FindLastIndex(beat => beat.Key.End <= OcclusionStart);
        var unstressed = body.Physiology.Heart.LeftVentricle.UnstressedVolume;
        return new StudyResult(studyCase, [
            .. from beat in beats[baseline..]
               where beat.Key.End <= OcclusionEnd
               select new PressureVolumeLoop([.. beat], beat.Key.Period, integrator.StepSeconds, unstressed)])
        {
            VolumeErrorMl = body.State.Blood.TotalVolume - body.Physiology.BloodVolume,
        };

        void RecordSample() => samples.Add((body.Beat, LoopSample.FromObservation(integrator.Now)));
    }

    /// <summary>Lets the patient settle, then takes away everything that would respond to the occlusion.</summary>
    private static void PrepareSubject(Integrator integrator)
    {
        var body = integrator.Body;
        var (effectors, resistances) = (new StateMean<Effectors.State>(), new StateMean<PerBed<double>>());
        integrator.RunUntil(BlockadeTime - PatientSubject.BlockadeMeanSeconds);
        integrator.RunUntil(BlockadeTime, () =>
        {
            effectors.Add(body.State.Slow.Nerves.Effectors);
            resistances.Add(body.GetLoad(body.State.Slow, integrator.Now.Breath).Resistance);
        });

        // Beta blockade takes away the sympathetic share of contractility altogether.
        body.BlockNerves(effectors.Value with { LeftElastance = 0, RightElastance = 0 });
        body.HeldResistances = resistances.Value;
        body.OpenChest = true;
    }
}

using RigGateway.Models.Beats;
using RigGateway.Models.Cuff;

namespace RigGateway.Reports.Cuff;

/// <summary>The errors of one method, over the subjects for whom it gave a reading.</summary>
internal sealed record Accuracy(int Readings, Agreement Systolic, Agreement Diastolic);

internal sealed record SubjectDocument(
    RoundedPressure Truth,
    Artery Artery,
    RoundedPressure Recommended,
    MethodValues<RoundedPressure> Methods,
    string? Refusal);

/// <summary>The JSON of <c>cuff --population</c>.</summary>
internal sealed class PopulationDocument(IReadOnlyList<CuffSubject> subjects, Disturbances disturbances, bool movement)
{
    public int Count => subjects.Count;

    public int Refused => subjects.Count(subject => subject.Reading.Refusal is not null);

    public int Seed => disturbances.Seed;

    public double NoiseMmHg => disturbances.NoiseMmHg;

    public bool Movement => movement || disturbances.MovementAtSeconds is not null;

    public bool Simulated { get; } = true;

    public Message Caution { get; } = CuffMessages.Caution;

    public Accuracy Recommended => GetAccuracy(reading => reading.Recommended);

    public MethodValues<Accuracy> Methods => MethodValues<Accuracy>.Create(GetAccuracy);

    public IReadOnlyList<SubjectDocument> Subjects { get; } = [.. subjects.Select(subject => new SubjectDocument(
        RoundedPressure.FromPressure(subject.Pressure.Reference),
        subject.Artery,
        RoundedPressure.FromPressure(subject.Reading.Recommended),
        MethodValues<RoundedPressure>.Create(method => RoundedPressure.FromPressure(method(subject.Reading))),
        subject.Reading.Refusal?.Code))];

    private Accuracy GetAccuracy(Func<CuffReading, BloodPressure?> method)
    {
        var read = subjects.Where(subject => method(subject.Reading) is not null).ToList();
        return new Accuracy(
            read.Count, GetAgreement(pressure => pressure.SystolicMmHg),
            GetAgreement(pressure => pressure.DiastolicMmHg));

        Agreement GetAgreement(Func<BloodPressure, double> selector) =>
            Agreement.FromErrors(
                read.ConvertAll(subject => selector(method(subject.Reading)!) - selector(subject.Pressure.Reference)));
    }
}

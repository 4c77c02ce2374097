namespace RigGateway.Host.Doctor;

internal static class ValveResponseCheck
{
    public const string CheckName = "valve";

    // Well above the board's step of 1 mmHg and its noise, and well below the rig's pulse of about 50.
    private const double MinPulseMmHg = 5;

    /// <summary>A failure if the pressure rises with the valve at rest, since it could then prove nothing.</summary>
    public static CheckResult? CheckRestPressure(IEnumerable<Sample> atRest) => GetMaxRise(atRest) >= MinPulseMmHg
        ? CheckResult.CreateFailure(CheckName, DoctorMessages.PulsingAtRest, DoctorMessages.SetTimingSwitch)
        : null;

    /// <param name="edges">The times at which the line rose and fell, alternating.</param>
    public static CheckResult CheckResponse(
        IReadOnlyList<Sample> pressure, IReadOnlyList<double> edges, double periodSeconds)
    {
        var beats = edges.Chunk(2).Where(beat => beat.Length == 2)
            .Select(
                beat => (High: GetRiseBetween(beat[0], beat[1]), Low: GetRiseBetween(beat[1], beat[0] + periodSeconds)))
            .ToList();
        if (beats is [])
        {
            return CheckResult.CreateFailure(CheckName, DoctorMessages.NoBeat, DoctorMessages.ClosePrograms);
        }

        if (beats.TrueForAll(beat => beat.Low >= MinPulseMmHg && beat.Low > 2 * beat.High))
        {
            return CheckResult.CreateFailure(CheckName, DoctorMessages.Inverted, DoctorMessages.InvertSignal);
        }

        var rises = beats.Select(beat => $"{beat.High:0}");
        return beats.TrueForAll(beat => beat.High >= MinPulseMmHg)
            ? CheckResult.CreateOk(CheckName, DoctorMessages.ValveOk(rises))
            : CheckResult.CreateFailure(CheckName, DoctorMessages.NoResponse(beats.Count), DoctorMessages.OpenAir);

        double GetRiseBetween(double from, double to) =>
            GetMaxRise(pressure.Where(sample => sample.Time >= from && sample.Time <= to));
    }

    // The maximum rise from an earlier sample to a later one.
    private static double GetMaxRise(IEnumerable<Sample> samples) => samples.Aggregate(
        (Min: double.PositiveInfinity, Rise: 0.0),
        (state, sample) => (Math.Min(state.Min, sample.Value), Math.Max(state.Rise, sample.Value - state.Min))).Rise;
}

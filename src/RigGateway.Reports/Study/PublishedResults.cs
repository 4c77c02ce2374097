using RigGateway.Models.Patient.Study;

namespace RigGateway.Reports.Study;

internal static class PublishedResults
{
    public const double ReproducedWithinPercent = 10;

    private const double FlatWithinPercent = 2;
    private static readonly Message Mulligan = StudyMessages.FromMulligan;

    private static readonly (string Case, string Index, double Value, Message? Note)[] Values =
    [
        .. CreateValues(
            "normal 80", ("pes_mmhg", 81.7), ("edp_mmhg", 5), ("pulse_mmhg", 33.4), ("dpdt_max_mmhg_s", 1621)),
        .. CreateValues("normal 80", ("sw_mmhg_ml", 3830), ("efficiency", 0.711)),
        .. CreateValues("normal 80", ("espvr", 1.80), ("prsw", 71.4), ("pva_edv", 91.7)),
        .. CreateValues(
            "stiff 80", ("pes_mmhg", 133.6), ("edp_mmhg", 8.4), ("pulse_mmhg", 106.6), ("dpdt_max_mmhg_s", 2057)),
        .. CreateValues("stiff 80", ("sw_mmhg_ml", 7313), ("efficiency", 0.605)),
        .. CreateValues("stiff 80", ("espvr", 1.57), ("prsw", 94.8), ("pva_edv", 154.7)),
        .. CreateValues(
            "normal 60", ("stroke_ml", 58.5), ("pes_mmhg", 82.8), ("sw_mmhg_ml", 5078), ("efficiency", 0.764)),
        .. CreateValues("normal 60", ("prsw", 82.5), ("pva_edv", 100.6)),
        .. CreateValues("normal 140", ("stroke_ml", 26.7), ("pes_mmhg", 72.1), ("sw_mmhg_ml", 1923)),
        ("normal 140", "efficiency", 0.626, Mulligan),
        .. CreateValues("normal 140", ("prsw", 56.5), ("pva_edv", 79.1)),
        .. CreateValues(
            "stiff 60", ("stroke_ml", 66.6), ("pes_mmhg", 141.1), ("sw_mmhg_ml", 10322), ("efficiency", 0.658)),
        .. CreateValues("stiff 60", ("prsw", 118.5), ("pva_edv", 182.1)),
        ("stiff 140", "stroke_ml", 26.7, StudyMessages.Misprint),
        ("stiff 140", "pes_mmhg", 72.1, StudyMessages.Misprint),
        ("stiff 140", "efficiency", 0.532, Mulligan),
        .. CreateValues("stiff 140", ("sw_mmhg_ml", 3989), ("prsw", 54.6), ("pva_edv", 131.2)),
    ];

    private static readonly string[] FallWithPacing =
        ["edv_ml", "esv_ml", "stroke_ml", "pes_mmhg", "sw_mmhg_ml", "efficiency", "prsw"];

    private static readonly (string From, string To, Direction Direction, string[] Indices)[] Directions =
    [
        ("normal 80", "stiff 80", Direction.Rises, ["edv_ml", "esv_ml", "stroke_ml", "pes_mmhg", "edp_mmhg"]),
        ("normal 80", "stiff 80", Direction.Rises, ["pulse_mmhg", "dpdt_max_mmhg_s", "sw_mmhg_ml", "prsw", "pva_edv"]),
        ("normal 80", "stiff 80", Direction.Falls, ["efficiency", "espvr"]),
        ("normal 80", "stiff 80", Direction.Flat, ["dpdt_edv"]),
        ("normal 60", "normal 140", Direction.Falls, [.. FallWithPacing, "pva_edv"]),
        ("normal 60", "normal 140", Direction.Rises, ["espvr", "dpdt_edv"]),
        ("stiff 60", "stiff 140", Direction.Falls, FallWithPacing),
        ("stiff 60", "stiff 140", Direction.Rises, ["edp_mmhg", "espvr", "dpdt_edv"]),
    ];

    public enum Direction
    {
        Falls,
        Flat,
        Rises,
    }

    public static IReadOnlyList<PublishedFigure> CompareFigures(IReadOnlyList<StudyResult> results) =>
        [.. Values.Select(entry => new PublishedFigure(
            entry.Case, entry.Index, entry.Value, GetModelValue(results, entry.Case, entry.Index), entry.Note))];

    public static IReadOnlyList<PublishedTrend> CompareTrends(IReadOnlyList<StudyResult> results) =>
    [
        .. from trend in Directions
           from index in trend.Indices
           let percent =
               GetPercentChange(GetModelValue(results, trend.From, index), GetModelValue(results, trend.To, index))
           select new PublishedTrend(trend.From, trend.To, index, trend.Direction, percent),
    ];

    private static double GetModelValue(IReadOnlyList<StudyResult> results, string title, string index) =>
        Math.Round(StudyIndex.GetByKey(index).GetValue(results.Single(result => result.Case.GetId() == title)), 4);

    private static double GetPercentChange(double from, double to) => Math.Round(100 * (to / from - 1), 1);

    private static IEnumerable<(string, string, double, Message?)> CreateValues(
        string title, params (string Index, double Value)[] values) =>
        values.Select(entry => (title, entry.Index, entry.Value, (Message?)null));

    public sealed record PublishedFigure(string Case, string Index, double Published, double Ours, Message? Note)
    {
        public double DifferencePercent => GetPercentChange(Published, Ours);

        public bool Reproduced => Math.Abs(DifferencePercent) <= ReproducedWithinPercent;
    }

    public sealed record PublishedTrend(string From, string To, string Index, Direction Published, double OursPercent)
    {
        internal Message PublishedLabel => Published switch
        {
            Direction.Rises => StudyMessages.Rises,
            Direction.Falls => StudyMessages.Falls,
            _ => StudyMessages.Flat,
        };

        public bool Reproduced => Published == OursPercent switch
        {
            > FlatWithinPercent => Direction.Rises,
            < -FlatWithinPercent => Direction.Falls,
            _ => Direction.Flat,
        };
    }
}

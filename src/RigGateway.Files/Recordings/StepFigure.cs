namespace RigGateway.Files.Recordings;

internal enum StepAxis
{
    Step,
    Bpm,
    Duty,
    Target,
}

/// <summary>One line of a figure, in the order of x.</summary>
/// <param name="Steps">The index of each point's row in the table.</param>
internal sealed record StepLine(Message Label, IReadOnlyList<int> Steps, IReadOnlyList<double> X);

/// <summary>The rows of the sweeps over one list, or the rows of no sweep.</summary>
internal sealed record StepFigure(StepAxis Against, IReadOnlyList<StepLine> Lines)
{
    /// <summary>Every row is in exactly one figure. The sweeps' figures come first.</summary>
    public static List<StepFigure> CreateAll(IReadOnlyList<StepRow> rows) =>
    [
        .. from row in rows.Index()
           group row by row.Item.Swept into sweep
           orderby sweep.Key is null
           let axis = ChooseAxis(sweep.Key, [.. sweep.Select(row => row.Item)])
           select new StepFigure(axis, CreateLines(sweep, axis)),
    ];

    private static StepAxis ChooseAxis(string? swept, List<StepRow> rows) => swept switch
    {
        "bpm" => StepAxis.Bpm,
        "duty" => StepAxis.Duty,
        not null => StepAxis.Target,
        null => new[] { StepAxis.Bpm, StepAxis.Duty, StepAxis.Target }.FirstOrDefault(axis =>
            rows.All(row => GetCommandedValue(row, axis) is not null)
            && rows.DistinctBy(row => GetCommandedValue(row, axis)).Skip(1).Any()),
    };

    /// <summary>
    /// A line for each value of the other conditions and each <c>wait</c>. A condition that repeats starts another
    /// line. A row whose rate was wrong is plotted at its measured rate.
    /// </summary>
    private static List<StepLine> CreateLines(IEnumerable<(int Index, StepRow Row)> rows, StepAxis axis)
    {
        var points =
            from each in rows
            let commanded = GetCommandedValue(each.Row, axis) ?? each.Index + 1
            let isMoved = axis == StepAxis.Bpm && each.Row.Flags.Contains(StepFlag.WrongRate)
            select (each.Index, Label: GetLineLabel(each.Row, axis), Commanded: commanded,
                X: isMoved ? each.Row.MeasuredBpm!.Value : commanded);
        return
        [..
            from same in points.GroupBy(point => (point.Label, point.Commanded))
            from numbered in same.Index()
            group numbered.Item by (same.Key.Label, Run: numbered.Index + 1) into line
            let ordered = line.OrderBy(point => point.X).ToList()
            select new StepLine(
                line.Key.Run == 1 ? line.Key.Label : Message.Concat($"{line.Key.Label} ({line.Key.Run})"),
                ordered.ConvertAll(point => point.Index), ordered.ConvertAll(point => point.X))
        ];
    }

    private static double? GetCommandedValue(StepRow row, StepAxis axis) => axis switch
    {
        StepAxis.Bpm => row.Bpm,
        StepAxis.Duty => row.Duty,
        StepAxis.Target => row.TargetMmHg,
        _ => null,
    };

    private static Message GetLineLabel(StepRow row, StepAxis axis)
    {
        var conditions = axis == StepAxis.Step
            ? Message.Empty
            : new MeasuredStep(0, axis == StepAxis.Bpm ? null : row.Bpm, axis == StepAxis.Duty ? null : row.Duty)
            { TargetMmHg = axis == StepAxis.Target ? null : row.TargetMmHg }.Label;
        var wait = row.AfterWait is null ? null : NameSuggester.TruncateText(row.AfterWait);
        return Message.Join(" · ", conditions == Message.Empty ? null : conditions, wait);
    }
}

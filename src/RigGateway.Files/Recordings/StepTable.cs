namespace RigGateway.Files.Recordings;

/// <summary>A recording's table of steps. The page, the command line, HTTP and the workbook all show this.</summary>
internal sealed record StepTable(
    string Id, Message Name, string? Notes, bool Simulated, IReadOnlyList<StepQuantity> Quantities,
    IReadOnlyList<StepRow> Steps)
{
    public IReadOnlyList<StepFigure> Figures { get; } = StepFigure.CreateAll(Steps);

    /// <summary>The first figure's axis.</summary>
    public StepAxis Against => Figures is [var first, ..] ? first.Against : StepAxis.Step;

    /// <summary>The first figure's lines.</summary>
    public IReadOnlyList<StepLine> Lines => Figures is [var first, ..] ? first.Lines : [];

    public static StepTable FromRecording(RecordingFile file)
    {
        var (summary, rows) = (file.Summary, StepMeter.MeasureRows(file));
        return new(
            summary.Id, summary.DisplayName, summary.Notes, summary.Simulated == true,
            StepQuantity.CreateAll(file).ConvertAll(quantity => quantity.WithDecimalsFor(rows)), rows);
    }
}

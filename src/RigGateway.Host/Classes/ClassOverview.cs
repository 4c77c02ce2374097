namespace RigGateway.Host.Classes;

internal sealed record ClassOverview(
    ClassSummary Class, bool TextDiffers, List<StudentProgress> Students, List<QuestionTotals> Questions,
    List<RatingSummary> Ratings, List<string> Comments);

internal sealed record StudentProgress(string Id, string Name, int? Step, Score Score);

internal sealed record RatingSummary(string Statement, int Count, double? Mean);

internal sealed record QuestionTotals(string Id, string Ask)
{
    public int Right { get; private set; }

    public int Wrong { get; private set; }

    public int Attempts { get; private set; }

    public void Add(AnswerMark mark)
    {
        Right += mark.Verdict == AnswerStatus.Right ? 1 : 0;
        Wrong += mark.Verdict == AnswerStatus.Wrong ? 1 : 0;
        Attempts += mark.Attempts;
    }
}

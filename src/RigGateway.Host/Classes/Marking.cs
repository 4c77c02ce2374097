using RigGateway.Files.Classes;
using RigGateway.Host.Practice;

namespace RigGateway.Host.Classes;

/// <summary>A task that is done has nothing to check. An answer is unchecked if its capture is missing.</summary>
internal enum AnswerStatus
{
    Open,
    Done,
    Unchecked,
    Right,
    Wrong,
}

/// <param name="Points">Null for free text that the instructor has yet to mark.</param>
internal sealed record AnswerMark(AnswerStatus Verdict, double? Points, int Attempts);

internal sealed record Score(double Points, double OutOf, int ToMark);

/// <param name="Marks">By question.</param>
internal sealed record MarkedWork(
    StoredStudent Student, StudentWork Work, Dictionary<string, AnswerMark> Marks, Score Score);

/// <summary>The marking rules, for a class's marks and for the verdicts that the page shows.</summary>
internal static class Marking
{
    /// <summary>A richer model must gain more than this to be better, as the board reads whole mmHg.</summary>
    private const double TieMmHg = 0.5;

    public static MarkedWork MarkAllAnswers(
        Exercise exercise, StoredStudent student, IReadOnlyList<StoredEntry> entries)
    {
        var (work, questions) = (StudentWork.FromEntries(entries), exercise.GetBlocks().OfType<Question>().ToList());
        var answers = entries.Where(entry => entry.Kind == EntryKind.Answer).ToDictionary(entry => entry.Name);
        var marks = questions.ToDictionary(question => question.Id, question =>
        {
            var status = EvaluateAnswer(exercise, question, work.Answers.GetValueOrDefault(question.Id), work.Captures);
            var entry = answers.GetValueOrDefault(question.Id);
            double? points = (status, question) switch
            {
                (AnswerStatus.Right, _) => question.Points,
                (AnswerStatus.Done, FreeTextQuestion { Points: > 0 }) =>
                    entry?.Points is { } input ? Math.Min(input, question.Points) : null,
                _ => 0,
            };
            var attempts = entry is null ? 0 : CountAttempts(exercise, question, entry, work.Captures);
            return new AnswerMark(status, points, attempts);
        });
        return new MarkedWork(student, work, marks, new Score(
            Math.Round(marks.Values.Sum(mark => mark.Points ?? 0), 6),
            Math.Round(questions.Sum(question => question.Points), 6),
            marks.Values.Count(mark => mark.Points is null)));
    }

    public static List<string> GetEntryNames(Exercise exercise) =>
    [
        .. exercise.GetBlocks().OfType<Question>()
            .SelectMany(question =>
                new[] { question.Id, (question as NumericQuestion)?.Of, (question as BestModelQuestion)?.Of })
            .OfType<string>().Distinct(),
    ];

    /// <summary>A draft is one more attempt if it is a whole answer that differs from the one before it.</summary>
    public static int CountAttempts(
        Exercise exercise, Question question, StoredEntry entry, Dictionary<string, StoredCapture> captures)
    {
        if (entry.JsonBeforeDraft is null)
        {
            return entry.Attempts;
        }

        var answer = StudentWork.ParseAnswer(entry);
        var previous = StudentWork.ParseAnswer(entry with { Json = entry.JsonBeforeDraft });
        var isAttempt = !Equals(answer?.GetDisplayValue(question), previous?.GetDisplayValue(question))
            && EvaluateAnswer(exercise, question, answer, captures) is not (AnswerStatus.Open or AnswerStatus.Done);
        return entry.Attempts + (isAttempt ? 1 : 0);
    }

    public static AnswerStatus EvaluateAnswer(
        Exercise exercise, Question question, Answer? answer,
        Dictionary<string, StoredCapture> captures) => question switch
        {
            _ when answer is null => AnswerStatus.Open,
            FreeTextQuestion when !string.IsNullOrWhiteSpace(answer.GetText()) => AnswerStatus.Done,
            ChecklistQuestion tick when !answer.GetCheckedItems(tick).Contains(false) => AnswerStatus.Done,
            ChoiceQuestion choose when answer.GetSelection(choose) is { } chosen =>
                ToStatus(choose.Right.Contains(chosen)),
            MatchingQuestion pairs when answer.GetSelection(pairs) is var chosen
                && Array.TrueForAll(chosen, row => row is not null) =>
                ToStatus(Enumerable.SequenceEqual(chosen, pairs.Rows.Select(row => row.Right))),
            NumericQuestion number when answer.GetNumber() is { } input =>
                GetExpectedValue(exercise, number, captures) is { } expected
                ? ToStatus(Math.Abs(input - expected)
                    <= (number.Percent ? number.Within * Math.Abs(expected) / 100 : number.Within) + 1e-9)
                : AnswerStatus.Unchecked,
            BestModelQuestion best when answer.GetText() is { Length: > 0 } chosen
                && captures.GetValueOrDefault(best.Of)?.Fits is [_, ..] fits => ToStatus(
                    chosen == fits.First(fit => fit.RmsMmHg <= fits.Min(candidate => candidate.RmsMmHg) + TieMmHg)
                        .Model.ToKebabCase()),
            _ => AnswerStatus.Open,
        };

    private static AnswerStatus ToStatus(bool isCorrect) => isCorrect ? AnswerStatus.Right : AnswerStatus.Wrong;

    private static double? GetExpectedValue(
        Exercise exercise, NumericQuestion number, Dictionary<string, StoredCapture> captures) =>
        number is not { Of: { } source, Quantity: { } quantity } ? number.Value
        : exercise.Models.TryGetValue(source, out var model) ? model.Quantities[quantity]
        : captures.GetValueOrDefault(source)?.Quantities.GetValueOrDefault(quantity);
}

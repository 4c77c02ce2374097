using RigGateway.Host.Practice;

namespace RigGateway.Host.Classes;

/// <param name="Code">Null for a student who is in no class.</param>
internal sealed record VerdictRequest(StudentWork Work, string? Code = null);

/// <param name="RightRows">The number of correct rows of a matching question that is wrong.</param>
internal sealed record QuestionVerdict(AnswerStatus Verdict, int? RightRows = null);

/// <summary>The page's immediate feedback on work, which is not stored.</summary>
/// <param name="Questions">By question id.</param>
internal sealed record Verdicts(Dictionary<string, QuestionVerdict> Questions)
{
    /// <summary>If the key is withheld, the result says only whether each question is answered.</summary>
    /// <exception cref="ValidationException">A part of <paramref name="work"/> is malformed.</exception>
    public static Verdicts FromWork(Exercise exercise, StudentWork work)
    {
        _ = work.ToEntries();
        return new(exercise.GetBlocks().OfType<Question>().ToDictionary(question => question.Id, question =>
        {
            var answer = work.Answers.GetValueOrDefault(question.Id);
            var status = Marking.EvaluateAnswer(exercise, question, answer, work.Captures);
            if (exercise.Withheld)
            {
                return new QuestionVerdict(status == AnswerStatus.Open ? status : AnswerStatus.Done);
            }

            int? rightRows = status == AnswerStatus.Wrong && question is MatchingQuestion matching
                ? matching.Rows.Zip(answer!.GetSelection(matching)).Count(row => row.First.Right == row.Second)
                : null;
            return new QuestionVerdict(status, rightRows);
        }));
    }
}

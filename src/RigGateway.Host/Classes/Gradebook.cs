using RigGateway.Files.Classes;
using RigGateway.Files.Writers;
using RigGateway.Host.Practice;

namespace RigGateway.Host.Classes;

/// <summary>
/// A marked class, as the instructor sees it and downloads it. It reads and marks one student at a time, so its memory
/// does not grow with the class.
/// </summary>
internal sealed class Gradebook(ClassStore store, StoredClass storedClass, Exercise exercise)
{
    /// <summary>A sheet has room for this many questions side by side. The sheet of answers has them all.</summary>
    private const int MaxColumns = 690;

    private readonly List<Question> _questions = [.. exercise.GetBlocks().OfType<Question>()];
    private readonly List<string> _entryNames = Marking.GetEntryNames(exercise);
    private readonly List<StoredStudent> _students = [.. SortByName(store.GetStudents(storedClass))];

    /// <summary>In an order of their own, which does not tell whose they are.</summary>
    private List<Opinion> Opinions => field ??=
    [
        .. store.GetOpinions(storedClass).Select(item => Opinion.Parse(item.Json))
            .OrderBy(item => item.Comment, StringComparer.Ordinal).ThenBy(
                item => (item.Learned, item.Clear, item.Recommended)),
    ];

    public static IEnumerable<StoredStudent> SortByName(IEnumerable<StoredStudent> students) =>
        students.OrderBy(student => Collation.GetSortKey(student.Name), StringComparer.Ordinal);

    public ClassOverview CreateOverview(bool textDiffers)
    {
        List<StudentProgress> students = [];
        var totals = _questions.Where(question => question is not (FreeTextQuestion or ChecklistQuestion))
            .Select(question => new QuestionTotals(question.Id, question.Ask)).ToList();
        foreach (var (student, _, marks, score) in MarkStudents(_students))
        {
            students.Add(new(student.Id, student.Name, student.Step, score));
            totals.ForEach(total => total.Add(marks[total.Id]));
        }

        var ratings = from statement in Opinion.Statements
                      let values = Opinions.Select(statement.GetRating).Where(rating => rating is not null)
                      select new RatingSummary(statement.Name, values.Count(), values.Average());
        return new(
            ClassSummary.FromStoredClass(storedClass), textDiffers, students,
            [.. totals.OrderByDescending(total => total.Wrong)], [.. ratings],
            [.. Opinions.Select(item => item.Comment).Where(comment => !string.IsNullOrWhiteSpace(comment))]);
    }

    /// <summary>One row for each student. Moodle matches the first column, and takes any other as a grade.</summary>
    /// <param name="omittedIds">The students to leave out.</param>
    public OutputTable CreateMarksTable(MessageFormatter formatter, params string?[] omittedIds)
    {
        var students = MarkStudents(_students.ExceptBy(omittedIds, student => student.Id));
        var counted = _questions.Where(question => question.Points > 0).Take(MaxColumns).ToList();
        Message[] headings =
            [MarksMessages.Student, MarksMessages.Points, MarksMessages.OutOf, MarksMessages.Percent,
                MarksMessages.ToMark];
        return new OutputTable(
            formatter.Format(MarksMessages.Marks),
            [.. headings.Select(heading => formatter.Format(heading)), .. counted.Select(item => item.Id)],
            students.Select(object?[] (item) =>
            [
                item.Student.Name, item.Score.Points, item.Score.OutOf,
                Math.Round(100 * item.Score.Points / item.Score.OutOf, 2),
                (double)item.Score.ToMark, .. counted.Select(object? (question) => item.Marks[question.Id].Points),
            ]))
        { Widths = [30] };
    }

    public OutputTable[] CreateWorksheets(MessageFormatter formatter)
    {
        string[] FormatAll(params Message[] messages) =>
            Array.ConvertAll(messages, message => formatter.Format(message));

        var answers =
            from item in MarkStudents(_students)
            from question in _questions
            let mark = item.Marks[question.Id]
            select new[]
            {
                item.Student.Name, question.Id,
                item.Work.Answers.GetValueOrDefault(question.Id)?.GetDisplayValue(question),
                formatter.Format(DescribeStatus(mark.Verdict)), (double)mark.Attempts, mark.Points,
            };
        var answerHeadings = FormatAll(
            MarksMessages.Student, MarksMessages.Question, MarksMessages.Answer, MarksMessages.Verdict,
            MarksMessages.Attempts, MarksMessages.Points);
        var opinions = Opinions.Select(object?[] (opinion) =>
            [.. Opinion.Statements.Select(object? (item) => (double?)item.GetRating(opinion)), opinion.Comment]);
        var opinionHeadings =
            FormatAll(MarksMessages.Learned, MarksMessages.Clear, MarksMessages.Recommended, MarksMessages.Comment);
        return
        [
            CreateMarksTable(formatter),
            new(formatter.Format(MarksMessages.Answers), answerHeadings, answers) { Widths = [30, 20, 60] },
            new(formatter.Format(MarksMessages.Opinions), opinionHeadings, opinions),
        ];
    }

    private static CatalogMessage DescribeStatus(AnswerStatus status) => status switch
    {
        AnswerStatus.Open => MarksMessages.Open,
        AnswerStatus.Done => MarksMessages.Done,
        AnswerStatus.Unchecked => MarksMessages.Unchecked,
        AnswerStatus.Right => MarksMessages.Right,
        _ => MarksMessages.Wrong,
    };

    private IEnumerable<MarkedWork> MarkStudents(IEnumerable<StoredStudent> students) => students.Select(student =>
        Marking.MarkAllAnswers(exercise, student, store.GetEntriesForMarking(student, _entryNames)));
}

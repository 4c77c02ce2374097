using RigGateway.Files.Classes;
using RigGateway.Host.Classes;
using RigGateway.Host.Practice;
using static RigGateway.Host.Tests.Classes.ClassFixture;

namespace RigGateway.Host.Tests.Classes;

public sealed class ClassServiceTests : IDisposable
{
    private static readonly string Exam = CreateText(["+ Systole", "- Diastole"]);

    private readonly ClassFixture _gateway = new();

    private ClassService Service => _gateway.Service;

    public void Dispose() => _gateway.Dispose();

    [Fact]
    public void A_reopened_class_keeps_its_text_until_the_previewed_change_is_confirmed()
    {
        var code = OpenAndJoin();
        Service.SyncWork(CreateRequest(code, "volume", 73));
        Service.SyncWork(CreateRequest(code, "why", "Because"));
        Service.SetClassState(_gateway.Class, ClassState.Closed);
        _gateway.UploadText(CreateText(["+ A", "- B"], numberPoints: 9, hasWrite: false));
        Service.SetClassState(_gateway.Class, ClassState.Open);

        var preview = Service.Texts.PreviewChange(_gateway.Class);
        var effect = Assert.Single(preview.Students);
        Assert.Equal((new(2, 7, 1), new(9, 10, 0), 1), (effect.Before, effect.After, effect.AffectedAnswers));
        _gateway.UploadText(CreateText(["+ C", "- D"]));
        AssertRejected("text-not-confirmed", () => Service.Texts.ApplyChange(_gateway.Class, preview.Confirmation));
        Assert.Equal(effect.Before, _gateway.GetReport(code).Score);
    }

    [Fact]
    public void A_number_counts_while_it_is_typed_and_is_one_attempt()
    {
        var (code, sequence) = (OpenAndJoin(), 0);
        AnswerMark TypeAnswer(double value, string? draft)
        {
            Service.SyncWork(
                CreateRequest(code, "volume", value) with { Device = "a", Sequence = ++sequence, Draft = draft });
            return _gateway.GetReport(code).Marks["volume"];
        }

        Assert.Equal(new AnswerMark(AnswerStatus.Wrong, 0, 1), TypeAnswer(7, "volume"));
        Assert.Equal(new AnswerMark(AnswerStatus.Right, 2, 1), TypeAnswer(73, "volume"));
        Service.SyncWork(new SyncRequest(code) { Device = "a", Sequence = sequence });
        Assert.Equal(2, TypeAnswer(7, "volume").Attempts);
        Assert.Equal(1, TypeAnswer(73, draft: null).Attempts);
        Assert.Equal(2, TypeAnswer(50, draft: null).Attempts);
    }

    [Fact]
    public void A_change_from_an_older_revision_conflicts_and_an_overtaken_one_is_ignored()
    {
        var code = OpenAndJoin();
        Service.SyncWork(CreateRequest(code, "why", "newer", revision: 0) with { Device = "a", Sequence = 2 });
        Service.SyncWork(CreateRequest(code, "why", "older", revision: 0) with { Device = "a", Sequence = 1 });

        var session = Service.SyncWork(CreateRequest(code, "why", "other", revision: 0));

        Assert.Equal(("why", "newer"), (Assert.Single(session.Conflicts), session.Work!.Answers["why"]!.GetText()));
        Assert.Empty(Service.SyncWork(CreateRequest(code, "volume", 1, revision: 0)).Conflicts);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Points_do_not_attach_to_a_text_that_the_instructor_has_not_read(bool quotesRevision)
    {
        var code = OpenAndJoin();
        Service.SyncWork(CreateRequest(code, "why", "first"));
        long? revision = _gateway.GetReport(code).Revision;
        Service.SyncWork(CreateRequest(code, "why", "second"));

        AssertRejected("answer-changed", () =>
            Service.AwardPoints(_gateway.Class, _gateway.GetStudent(code), "why", 4, quotesRevision ? revision : null));
        Assert.Equal(new Score(0, 7, 1), _gateway.GetReport(code).Score);
    }

    [Fact]
    public void A_marked_class_withholds_the_key_from_its_own_students_only()
    {
        var earlier = OpenAndJoin();
        Service.SetClassState(_gateway.Class, ClassState.Released);
        var later = OpenAndJoin();

        Assert.Equal((false, true),
            (Service.GetStudentExercise(earlier, null).Withheld, Service.GetStudentExercise(later, null).Withheld));
        Assert.Equal(_gateway.Class.Id, Service.SyncWork(new SyncRequest(earlier)).OpenClass!.Id);
    }

    [Fact]
    public void An_answer_without_ids_survives_a_rewording_and_then_an_added_option()
    {
        var code = OpenAndJoin();
        Service.SyncWork(CreateRequest(code, "phase", "Systole"));

        foreach (var options in (string[][])[["+ Sístole", "- Diástole"], ["- Nunca", "- Diástole", "+ Sístole"]])
        {
            _gateway.UploadText(CreateText(options));
            _gateway.ConfirmTextChange();
            Assert.Equal(AnswerStatus.Right, _gateway.GetReport(code).Marks["phase"].Verdict);
        }
    }

    [Fact]
    public void A_Spanish_answer_without_ids_is_marked_by_the_shipped_text()
    {
        Service.CreateClass("Monday", marked: true, "demo");
        var code = Service.JoinClass("Eva").Code;
        var match =
            ShippedText.GetExercise("es").GetBlocks().OfType<MatchingQuestion>().First(question => question.On is null);

        Service.SyncWork(CreateRequest(code, match.Id, match.Rows.ToDictionary(row => row.Left, row => row.Right)));

        Assert.Equal(AnswerStatus.Right, _gateway.GetReport(code).Marks[match.Id].Verdict);
    }

    [Fact]
    public void A_name_that_is_no_question_rejects_the_whole_request()
    {
        var code = OpenAndJoin();
        var request = CreateRequest(code, "volume", 73);
        request.Changes!.Answers["other"] = CreateAnswer(1);

        AssertRejected("unknown-question", () => Service.SyncWork(request));
        Assert.Empty(_gateway.GetReport(code).Work.Answers);
    }

    [Fact]
    public void Equivalent_names_are_one_student_who_can_be_renamed()
    {
        OpenAndJoin();
        var session = Service.JoinClass("Zoe\u0308");

        Assert.Equal("Zo\u00EB", session.Name);
        AssertRejected("student-exists", () => Service.JoinClass("ZO\u00CB\u200B"));
        AssertRejected("bad-name", () => Service.JoinClass("\u200B"));
        AssertRejected(
            "student-exists", () => Service.RenameStudent(_gateway.Class, _gateway.GetStudent(session.Code), "eva"));
        Service.RenameStudent(_gateway.Class, _gateway.GetStudent(session.Code), "Álvaro");
        Assert.Equal(
            ["Álvaro", "Eva"], Service.CreateGradebook(_gateway.Class).CreateMarksTable(MessageFormatter.Default)
                .Rows.Select(row => row[0]));
    }

    private static void AssertRejected(string code, Action action) =>
        Assert.Equal(code, Assert.Throws<ValidationException>(action).Error.Code);

    /// <summary>Uploads after opening, as the manual's exam does.</summary>
    private string OpenAndJoin()
    {
        Service.CreateClass("Monday", marked: true, "demo");
        _gateway.UploadText(Exam);
        return Service.JoinClass("Eva").Code;
    }
}

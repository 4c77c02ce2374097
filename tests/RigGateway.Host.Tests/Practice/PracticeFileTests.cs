using System.Text;
using CsCheck;
using RigGateway.Host.Practice;

namespace RigGateway.Host.Tests.Practice;

public sealed class PracticeFileTests : IDisposable
{
    /// <summary>A text of version 1. Later versions must still read it.</summary>
    private const string Sample = """
        [practice]
        version: 1
        title: Práctica
        [words]
        next: Siguiente
        # Modelos
        ## Un corazón rápido
        [view]
        open: http://rig.local:8080/#/lab?bpm=180

        Dos líneas
        de texto.
        1. Uno
        2. Dos
           y medio

        [model fast]
        model: wk2
        bpm: 180
        duty: 0,3
        peak_flow: 424

        // The next block is on line 24.
        [number output]
        ask: ¿Cuál es
          el gasto?
        answer: fast.flow_l_min
        within: 2 %

        [choose normal]
        on: demo
        ask: ¿Normal?
        - Sí
        + No
        """;

    private readonly TemporaryDirectory _data = new();
    private readonly Revision _revision = new();

    private PracticeFile Practice => new(_data.Root, _revision);

    public void Dispose() => _data.Dispose();

    [Fact]
    public void Replacing_the_text_and_going_back_each_move_the_revision()
    {
        var before = _revision.Number;
        Practice.ReplaceText(Practice.ReadBytes());
        Practice.RestoreShippedText();

        Assert.Equal(before + 2, _revision.Number);
    }

    [Fact]
    public void A_translated_placeholder_is_rejected_and_a_text_that_was_stored_with_one_still_opens()
    {
        var text = Encoding.UTF8.GetBytes(Sample.Replace("next: Siguiente", "step: Paso {numero} de {total}"));

        var rejection = Assert.Throws<ValidationException>(() => Practice.ReplaceText(text)).Error;
        File.WriteAllBytes(_data[PracticeFile.Name], text);

        Assert.Equal(("unknown-placeholder", 5), (rejection.Code, rejection.Line));
        Assert.Equal(("Práctica", "Step {number} of {total}"),
            (Practice.LoadExercise().Title, Practice.LoadExercise().Words["step"]));
    }

    [Fact]
    public void The_shipped_text_has_three_parts_and_its_racing_heart_meets_the_Fourier_series()
    {
        var exercise = Practice.LoadExercise();

        Assert.Equal(["Models", "The rig", "Comparison"], exercise.Parts.Select(part => part.Title));
        var racing = exercise.Models["racing"].Quantities;
        Assert.Equal(71.79, racing["systolic_mmhg"], 0.02);
        Assert.Equal(55.91, racing["diastolic_mmhg"], 0.02);
        Assert.Equal(3.816, racing["flow_l_min"], 0.001);
    }

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "  \r\n")]
    [InlineData("utf-16", "\r\n\t")]
    [InlineData("utf-16BE", "\r")]
    public void An_instructors_text_is_read_however_it_was_saved(string encoding, string lineEnd)
    {
        File.WriteAllText(_data["practice.md"], Sample.Replace("\n", lineEnd), Encoding.GetEncoding(encoding));

        var exercise = Practice.LoadExercise();

        Assert.Equal(("Práctica", true, null), (exercise.Title, exercise.Custom, exercise.Refused));
        Assert.Equal(("Siguiente", "Previous"), (exercise.Words["next"], exercise.Words["previous"]));
        var step = Assert.Single(Assert.Single(exercise.Parts).Steps);
        Assert.Equal("lab?bpm=180", step.View);
        Assert.Equal(new ParagraphBlock("Dos líneas de texto."), step.Blocks[0]);
        Assert.Equal(["Uno", "Dos y medio"], Assert.IsType<ListBlock>(step.Blocks[1]).Items);
        Assert.Equal(
            new NumericQuestion(null, null, "fast", "flow_l_min", 2, true)
            { Id = "output", Ask = "¿Cuál es el gasto?", Points = 1 },
            step.Blocks[2]);
        Assert.Equal(("demo", "No"), (step.Blocks[3].On, Assert.IsType<ChoiceQuestion>(step.Blocks[3]).Right.Single()));
    }

    [Theory]
    [InlineData("version: 1", "version: 2", 2, "practice.newer-version")]
    [InlineData("next:", "nxet:", 5, "nearest=next")]
    [InlineData("# Modelos\n", "\n", 7, "practice.step-without-part")]
    [InlineData("#/lab", "#/practice", 9, "practice.the-view|given=practice|choices=live")]
    [InlineData("duty: 0,3", "duty: 30", 20, "least=0.01|most=1")]
    [InlineData("[number output]", "[numero output]", 24, "practice.the-block-kind|given=numero")]
    [InlineData("[number output]", "[number]", 24, "practice.no-name")]
    [InlineData("[number output]", "[number fast]", 24, "practice.name-taken|line=17")]
    [InlineData("  el gasto?", "el gasto?", 26, "practice.invalid-line")]
    [InlineData("fast.flow", "slow.flow", 27, "input.not-a-choice|choices=fast")]
    [InlineData("fast.flow_l_min", "1,200", 27, "as_thousands=1200|as_decimal=1.200")]
    [InlineData("flow_l_min", "flow", 27, "practice.the-quantity|given=flow")]
    [InlineData("2 %\n", "2 %\n\nhint: secret\n", 30, "practice.stray-line")]
    [InlineData("on: demo", "no: demo", 31, "input.unknown-field|name=no")]
    [InlineData("on: demo", "ask: Otra", 32, "input.given-twice|name=ask")]
    [InlineData("+ No", "- No", 30, "practice.no-right-answer")]
    [InlineData("+ No", "+ Sí", 34, "practice.duplicate-item")]
    public void A_mistake_is_rejected_with_its_line_and_the_class_keeps_the_shipped_text(
        string from, string to, int line, string terms)
    {
        _data.WriteFile("practice.md", Sample.Replace(from, to));

        var exercise = Practice.LoadExercise();

        MessageAssert.HasTerms(exercise.Refused, [$"line={line}", "file=practice.md", .. terms.Split('|')]);
        Assert.Equal((false, 3), (exercise.Custom, exercise.Parts.Count));
        var rejection = Assert.Throws<ValidationException>(() => Practice.ReplaceText(Practice.ReadBytes())).Error;
        Assert.Equal(line, rejection.Line);
        Assert.Matches("^(?!bad-input)[a-z]+(-[a-z]+)*$", rejection.Code);
    }

    [Fact]
    public void A_rejected_upload_changes_nothing_and_a_replaced_text_is_kept()
    {
        Practice.ReplaceText(Encoding.UTF8.GetBytes(Sample));

        var rejection =
            Assert.Throws<ValidationException>(() => Practice.ReplaceText(Encoding.Latin1.GetBytes(Sample)));

        Assert.Equal(PracticeMessages.OnLine(3, "practice.md", PracticeMessages.NotUtf8), rejection.Error.Message);
        Assert.Equal("Práctica", Practice.LoadExercise().Title);
        Practice.RestoreShippedText();
        Assert.Equal(
            (false, Sample), (Practice.LoadExercise().Custom, File.ReadAllText(_data["practice.previous.md"])));
    }

    [Fact]
    public void Any_damage_to_the_shipped_text_is_read_or_rejected_with_a_line()
    {
        var (text, shipped) = (Encoding.UTF8.GetString(Practice.ReadBytes()), Practice.LoadExercise());
        var damage =
            Gen.Select(Gen.Int[0, text.Length - 200], Gen.Int[0, 200], Gen.String[Gen.Char["[]#-+|:. \n0a"], 0, 4]);

        damage.CheckProperty(300, done =>
        {
            var (at, cut, put) = done;
            if (Record.Exception(
                () => ExerciseReader.ReadExercise(text[..at] + put + text[(at + cut)..], shipped)) is { } error)
            {
                MessageAssert.HasTerms(Assert.IsType<ValidationException>(error).Error.Message, "practice.on-line");
            }
        });
    }
}

using System.Text.Json.Serialization;

namespace RigGateway.Host.Practice;

/// <summary>The practice as the page gets it.</summary>
/// <param name="Words">The page's own labels, by name.</param>
/// <param name="Models">The simulated beats that figures and answers refer to, by name.</param>
internal sealed record Exercise(
    string Title,
    string Language,
    IReadOnlyDictionary<string, string> Words,
    IReadOnlyDictionary<string, ModelBeats> Models,
    IReadOnlyList<Block> Introduction,
    IReadOnlyList<ExercisePart> Parts)
{
    /// <summary>Whether this is the instructor's text.</summary>
    public bool Custom { get; init; }

    /// <summary>Why the instructor's text is not the one in use.</summary>
    public Message? Refused { get; init; }

    /// <summary>Whether the right answers have been taken out.</summary>
    public bool Withheld { get; init; }

    public IEnumerable<ExerciseStep> GetSteps() => Parts.SelectMany(part => part.Steps);

    public IEnumerable<Block> GetBlocks() => Introduction.Concat(GetSteps().SelectMany(step => step.Blocks));

    public Dictionary<string, Question> GetQuestionsById() =>
        GetBlocks().OfType<Question>().ToDictionary(question => question.Id);

    /// <param name="transform">Gives what stands in a block's place, or null to leave it out.</param>
    public Exercise WithBlocks(Func<Block, Block?> transform)
    {
        Block[] TransformBlocks(IEnumerable<Block> blocks) => [.. blocks.Select(transform).OfType<Block>()];
        return this with
        {
            Introduction = TransformBlocks(Introduction),
            Parts = [.. Parts.Select(part => part with
            {
                Steps = [.. part.Steps.Select(step => step with { Blocks = TransformBlocks(step.Blocks) })],
            })],
        };
    }
}

internal sealed record ExercisePart(string Title, IReadOnlyList<ExerciseStep> Steps);

/// <param name="View">The view beside the step, as in the page's address: <c>lab?model=wk2</c>.</param>
internal sealed record ExerciseStep(string Title, string? View, IReadOnlyList<Block> Blocks);

[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(ParagraphBlock), "text")]
[JsonDerivedType(typeof(ListBlock), "list")]
[JsonDerivedType(typeof(NoteBlock), "note")]
[JsonDerivedType(typeof(DiagramBlock), "diagram")]
[JsonDerivedType(typeof(FigureBlock), "figure")]
[JsonDerivedType(typeof(CaptureBlock), "capture")]
[JsonDerivedType(typeof(FreeTextQuestion), "write")]
[JsonDerivedType(typeof(ChecklistQuestion), "tick")]
[JsonDerivedType(typeof(NumericQuestion), "number")]
[JsonDerivedType(typeof(ChoiceQuestion), "choose")]
[JsonDerivedType(typeof(MatchingQuestion), "match")]
[JsonDerivedType(typeof(BestModelQuestion), "best-model")]
internal abstract record Block
{
    /// <summary>Where it is shown: <c>rig</c>, <c>demo</c>, or null for both.</summary>
    public string? On { get; init; }
}

internal sealed record ParagraphBlock(string Text) : Block;

internal sealed record ListBlock(bool Numbered, IReadOnlyList<string> Items) : Block;

internal sealed record NoteBlock(string Text) : Block;

internal sealed record DiagramBlock(IReadOnlyList<DiagramPart> Parts) : Block;

internal sealed record DiagramPart(string Id, string Name, string Purpose);

/// <param name="Of">Names of models and captures.</param>
/// <param name="Marks">Times at which the first curve is lettered A, B, C and so on.</param>
internal sealed record FigureBlock(string Title, IReadOnlyList<string> Of, string Show, IReadOnlyList<double> Marks)
    : Block;

/// <param name="Unlike">An earlier capture, from which this one must differ.</param>
internal sealed record CaptureBlock(string Id, string Label, double Seconds, string? Unlike) : Block;

/// <summary>A browser keeps the answer under the id, so the text around it can change.</summary>
internal abstract record Question : Block
{
    public string Id { get; init; } = "";

    public string Ask { get; init; } = "";

    /// <summary>Shown after a wrong answer.</summary>
    public string? Hint { get; init; }

    /// <summary>Shown after a right answer.</summary>
    public string? Why { get; init; }

    /// <summary>What it is worth in a class.</summary>
    public double Points { get; init; }
}

internal sealed record FreeTextQuestion : Question;

internal sealed record ChecklistQuestion(IReadOnlyList<string> Items) : Question;

/// <summary>The answer is a value, or else a quantity of a model or a capture.</summary>
internal sealed record NumericQuestion(
    string? Unit, double? Value, string? Of, string? Quantity, double Within, bool Percent)
    : Question;

internal sealed record ChoiceQuestion(IReadOnlyList<string> Options, IReadOnlyList<string> Right) : Question;

/// <param name="Options">In alphabetical order, which gives nothing away.</param>
/// <param name="OptionIds">What each option is known by in any wording.</param>
internal sealed record MatchingQuestion(
    IReadOnlyList<MatchingRow> Rows, IReadOnlyList<string> Options, IReadOnlyList<string> OptionIds)
    : Question;

internal sealed record MatchingRow(string Left, string Right);

internal sealed record BestModelQuestion(string Of) : Question;

namespace RigGateway.Host.Practice;

/// <summary>Reads the blocks of one text in order, and remembers the names that later ones may use.</summary>
internal sealed class BlockReader
{
    private static readonly string[] Kinds =
    [
        "view", "words", "note", "diagram", "model", "figure", "capture",
        "write", "tick", "number", "choose", "match", "best-model",
    ];

    /// <summary>What the page can draw, in the order in which it is numbered.</summary>
    private static readonly string[] RigParts =
    [
        "air-supply", "main-switch", "timing-switch", "rate-knob", "duty-knob", "air-knob", "vacuum-knob", "pump",
        "chamber", "pressure-transducer", "resistance", "flow-probe", "reservoir", "gateway",
    ];

    private static readonly string[] Quantities = [.. ModelBeats.Measures.Keys];

    private readonly Dictionary<string, SourceLine> _names = [];
    private readonly List<string> _captures = [];

    public Dictionary<string, ModelBeats> Models { get; } = [];

    /// <summary>Null for a model, which shows nothing by itself.</summary>
    public Block? ReadBlock(BlockFields fields)
    {
        if (fields.Kind == "model")
        {
            Models.Add(RegisterName(fields), ModelBeats.FromFields(fields));
            return null;
        }

        Block block = BlockFields.ParseChoice(
            fields.Header.CreateValue("kind", fields.Kind), PracticeMessages.TheBlockKind, Kinds) switch
        {
            "note" => new NoteBlock(fields.GetRequired("text").Text),
            "diagram" => ReadDiagram(fields),
            "figure" => ReadGraph(fields),
            "capture" => ReadCapture(fields),
            _ => ReadQuestion(fields) with
            {
                Id = RegisterName(fields),
                Ask = fields.GetRequired("ask").Text,
                Points = fields.Kind == "tick" ? 0 : fields.GetOptional("points")?.GetNumber(0, 1000) ?? 1,
            },
        };
        return fields.GetOptional("on") is { } on
            ? block with { On = BlockFields.ParseChoice(on, PracticeMessages.TheRigKind, ["rig", "demo"]) }
            : block;
    }

    private static DiagramBlock ReadDiagram(BlockFields fields) => new([
        .. from id in RigParts
           let line = fields.GetRequired(id)
           select BlockFields.SplitValue(line, '|', 2) is [var name, var purpose]
               ? new DiagramPart(id, name.Text, purpose.Text)
               : throw line.CreateError("bad-part", PracticeMessages.InvalidPart),
    ]);

    private static ChoiceQuestion ReadChoice(BlockFields fields)
    {
        var items = fields.GetItems(minCount: 2);
        string[] right = [.. items.Where(item => item.Name == "+").Select(item => item.Text)];
        return right.Length > 0
            ? new ChoiceQuestion([.. items.Select(item => item.Text)], right)
            : throw fields.Header.CreateError("no-right-answer", PracticeMessages.NoRightAnswer);
    }

    private static MatchingQuestion ReadPairs(BlockFields fields)
    {
        MatchingRow[] rows = [.. fields.GetItems(minCount: 1)
            .Select(item => BlockFields.SplitValue(item, '|') is [var left, var right]
            ? new MatchingRow(left.Text, right.Text)
            : throw item.CreateError("bad-row", PracticeMessages.InvalidRow))];
        var others = BlockFields.SplitValue(fields.GetOptional("others"), '|').Select(other => other.Text);
        string[] written = [.. rows.Select(row => row.Right).Union(others)];
        var options = written.OrderBy(Collation.GetSortKey, StringComparer.Ordinal).ToArray();
        var ids = Answer.CreatePositionalIds(written.Length);
        return new MatchingQuestion(
            rows, options, Array.ConvertAll(options, option => ids[Array.IndexOf(written, option)]));
    }

    private Question ReadQuestion(BlockFields fields) => fields.Kind switch
    {
        "write" => new FreeTextQuestion(),
        "tick" => new ChecklistQuestion([.. fields.GetItems(minCount: 1).Select(item => item.Text)]),
        _ => ReadAutoMarkedQuestion(fields) with
        {
            Hint = fields.GetOptional("hint")?.Text,
            Why = fields.GetOptional("why")?.Text,
        },
    };

    private Question ReadAutoMarkedQuestion(BlockFields fields) => fields.Kind switch
    {
        "number" => ReadNumber(fields),
        "choose" => ReadChoice(fields),
        "match" => ReadPairs(fields),
        _ => new BestModelQuestion(
            BlockFields.ParseChoice(fields.GetRequired("of"), PracticeMessages.TheCapture, _captures)),
    };

    private NumericQuestion ReadNumber(BlockFields fields)
    {
        var (answer, within) = (fields.GetRequired("answer"), fields.GetRequired("within"));
        var number = new NumericQuestion(
            fields.GetOptional("unit")?.Text,
            NumberParser.ParseDecimal(answer.Text) is { } value && double.IsFinite(value) ? answer.GetNumber() : null,
            Of: null,
            Quantity: null,
            (within with { Text = within.Text.TrimEnd('%') }).GetNumber(0, 1e6),
            Percent: within.Text.EndsWith('%'));
        if (number.Value is not null)
        {
            return number;
        }

        return BlockFields.SplitValue(answer, '.') is [var source, var quantity]
            ? number with
            {
                Of = ResolveSource(source),
                Quantity = BlockFields.ParseChoice(quantity, PracticeMessages.TheQuantity, Quantities),
            }
            : throw answer.CreateError("bad-answer", PracticeMessages.InvalidAnswer);
    }

    private FigureBlock ReadGraph(BlockFields fields) => new(
        fields.GetRequired("title").Text,
        [.. BlockFields.SplitValue(fields.GetRequired("of"), ' ').Select(ResolveSource)],
        fields.GetOptional("show") is { } show
            ? BlockFields.ParseChoice(show, PracticeMessages.TheCurve, ["pressure", "flow"])
            : "pressure",
        [.. BlockFields.SplitValue(fields.GetOptional("marks"), ' ').Select(time => time.GetNumber(0, 120))]);

    private CaptureBlock ReadCapture(BlockFields fields)
    {
        var unlike = fields.GetOptional("unlike") is { } other
            ? BlockFields.ParseChoice(other, PracticeMessages.TheCapture, _captures) : null;
        _captures.Add(RegisterName(fields));
        var seconds = fields.GetOptional("seconds")?.GetNumber(CapturedBeats.Seconds) ?? CapturedBeats.Seconds.Default;
        return new CaptureBlock(fields.Id, fields.GetRequired("label").Text, seconds, unlike);
    }

    private string ResolveSource(InputValue name) =>
        BlockFields.ParseChoice(name, PracticeMessages.TheSource, [.. Models.Keys, .. _captures]);

    private string RegisterName(BlockFields fields) =>
        fields.Id == "" ? throw fields.Header.CreateError("no-name", PracticeMessages.NoName(fields.Kind))
        : _names.TryAdd(fields.Id, fields.Header) ? fields.Id
        : throw fields.Header.CreateError(
            "name-taken", PracticeMessages.NameTaken(fields.Id, _names[fields.Id].Number));
}

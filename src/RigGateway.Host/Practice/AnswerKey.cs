namespace RigGateway.Host.Practice;

internal static class AnswerKey
{
    /// <summary>Replaces the ids of each match's options, which follow the order of its rows.</summary>
    /// <param name="replace">Is given the question's id and the option's, as one text.</param>
    public static Exercise WithIds(this Exercise exercise, Func<string, string> replace) =>
        exercise.WithBlocks(block => block is MatchingQuestion pairs
            ? pairs with { OptionIds = [.. pairs.OptionIds.Select(id => replace($"{pairs.Id} {id}"))] }
            : block);

    /// <summary>Of the models, only the curves that figures draw are left. Replace the ids first.</summary>
    public static Exercise WithoutKey(this Exercise exercise)
    {
        var drawn = exercise.GetBlocks().OfType<FigureBlock>().SelectMany(figure => figure.Of).ToHashSet();
        return exercise.WithBlocks(block => block is Question question ? WithoutKey(question) : block) with
        {
            Withheld = true,
            Models = exercise.Models.Where(model => drawn.Contains(model.Key)).ToDictionary(
                model => model.Key, model => model.Value with { Quantities = new Dictionary<string, double>() }),

            // The reason may quote the text.
            Refused = exercise.Refused is null ? null : PracticeMessages.HiddenError,
        };
    }

    private static Question WithoutKey(Question question) => (question with { Hint = null, Why = null }) switch
    {
        NumericQuestion number => number with { Value = null, Of = null, Quantity = null, Within = 0, Percent = false },
        ChoiceQuestion choose => choose with { Right = [] },
        MatchingQuestion pairs => pairs with { Rows = [.. pairs.Rows.Select(row => row with { Right = "" })] },
        var other => other,
    };
}

using System.Text.RegularExpressions;
using RigGateway.Host.Practice;

namespace RigGateway.Host.Tests.Practice;

public class ShippedTextTests
{
    private static readonly Exercise English = ShippedText.GetExercise(), Spanish = ShippedText.GetExercise("es-ES");

    [Fact]
    public void The_Spanish_practice_differs_from_the_English_in_its_wording_alone()
    {
        Assert.Equal(("en", "es"), (English.Language, Spanish.Language));
        Assert.Equal(GetOutline(English), GetOutline(Spanish));
    }

    /// <summary>An answer is found by its wording before its id, so no wording may mean two things.</summary>
    [Fact]
    public void A_row_or_option_that_reads_the_same_in_both_has_the_same_id()
    {
        foreach (var (english, spanish) in English.GetBlocks().Zip(Spanish.GetBlocks()))
        {
            var both = GetItems(english).Concat(GetItems(spanish)).Distinct().ToList();
            Assert.Equal(both.Count, both.DistinctBy(item => item.Wording).Count());
        }
    }

    [Fact]
    public void A_language_with_no_translation_gets_the_English() =>
        Assert.Same(English, ShippedText.GetExercise("fr"));

    private static IEnumerable<(string Wording, string Id)> GetItems(Block block) => block switch
    {
        ChoiceQuestion it => it.Options.Zip(Answer.CreatePositionalIds(it.Options.Count)),
        ChecklistQuestion it => it.Items.Zip(Answer.CreatePositionalIds(it.Items.Count)),
        MatchingQuestion it =>
            it.Options.Zip(it.OptionIds).Concat(it.Rows.Select((row, index) => (row.Left, $"row {index}"))),
        _ => [],
    };

    private static string[] GetOutline(Exercise exercise) =>
    [
        .. exercise.GetSteps().Select(step => $"{step.View} {step.Blocks.Count}"),
        .. exercise.Models.Select(model => $"{model.Key} {string.Join(' ', model.Value.Quantities)}"),
        .. exercise.Words.Select(word => $"{word.Key} {string.Join(' ', Regex.Matches(word.Value, @"\{\w+\}"))}"),
        .. exercise.GetBlocks().Select(block => $"{block.GetType().Name} {block.On} {GetInvariantParts(block)}"),
        .. exercise.GetBlocks().OfType<Question>().Select(
            it => $"{it.Id} {it.Points} {it.Hint is null} {it.Why is null}"),
    ];

    private static object GetInvariantParts(Block block) => block switch
    {
        NumericQuestion it => it with { Ask = "", Hint = null, Why = null },
        CaptureBlock it => it with { Label = "" },
        FigureBlock it => (string.Join(' ', it.Of), it.Show, string.Join(' ', it.Marks)),
        BestModelQuestion it => it.Of,
        ChoiceQuestion it => string.Join(' ', it.Options.Select(it.Right.Contains)),
        MatchingQuestion it => (it.Options.Count, string.Join(
            ' ', it.Rows.Select(row => GetItems(it).First(item => item.Wording == row.Right).Id))),
        _ => GetItems(block).Count(),
    };
}

namespace RigGateway.Rig.Protocols;

/// <summary>Expands the lists of a <c>sweep</c> line to their Cartesian product.</summary>
internal static class Sweep
{
    public const int MaxSteps = 200;

    private static readonly string[] SweepableNames = ["bpm", "duty", "mean"];

    /// <returns>The first list's name, and the values of each <c>hold</c>, with that list changing slowest.</returns>
    public static (string Swept, IEnumerable<IEnumerable<InputValue>> Holds) ExpandLists(
        IReadOnlyList<InputValue> values)
    {
        var lists = values.Where(value => value.Text.Contains(';')).ToList();
        if (lists.Find(list => !SweepableNames.Contains(list.Name)) is { } other)
        {
            throw other.CreateError(
                "not-sweepable", ProtocolMessages.NotSweepable(NameSuggester.TruncateText(other.Name), SweepableNames));
        }

        if (lists is [])
        {
            throw new ValidationException("no-list", ProtocolMessages.NoList);
        }

        var choices = values.Select(SplitList).ToList();
        if (choices.Aggregate(1.0, (count, items) => count * items.Count) > MaxSteps)
        {
            throw new ValidationException("sweep-too-long", ProtocolMessages.SweepTooLong(MaxSteps));
        }

        IEnumerable<IEnumerable<InputValue>> start = [[]];
        return (lists[0].Name,
            choices.Aggregate(start, (holds, items) => from hold in holds from item in items select hold.Append(item)));
    }

    private static List<InputValue> SplitList(InputValue list) => list.Text.Split(';') is var items
        && !items.Contains("")
        ? [.. items.Select(item => list with { Text = item })]
        : throw list.CreateInvalidValueError(ProtocolMessages.ExpectedList);
}

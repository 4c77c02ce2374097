namespace RigGateway.Tests;

internal static class MessageAssert
{
    /// <summary>Asserts that <see cref="MessageExtensions.GetTerms(Message?)"/> has all of the terms.</summary>
    public static void HasTerms(Message? message, params string[] terms) =>
        Assert.Superset(terms.ToHashSet(), message.GetTerms().ToHashSet());
}

using RigGateway.Host.Practice;

namespace RigGateway.Host.Tests.Practice;

public sealed class CollationTests
{
    /// <summary>The expected forms are those of Python's <c>unicodedata.normalize</c>.</summary>
    [Theory]
    [InlineData("Zoe\u0308", "Zo\u00EB", "Zoe\u0308")]
    [InlineData("\u212B", "\u00C5", "A\u030A")]
    [InlineData("\u1E0B\u0323", "\u1E0D\u0307", "d\u0323\u0307")]
    [InlineData("e\u0302\u0323", "\u1EC7", "e\u0323\u0302")]
    [InlineData("a\u0305\u0301", "a\u0305\u0301", "a\u0305\u0301")]
    [InlineData("\u0958", "\u0915\u093C", "\u0915\u093C")]
    [InlineData("\u1100\u1175\u11B7\uAC00", "\uAE40\uAC00", "\u1100\u1175\u11B7\u1100\u1161")]
    [InlineData("\u0301\U0001F600", "\u0301\U0001F600", "\u0301\U0001F600")]
    public void Text_is_composed_and_decomposed_as_Unicode_defines(string text, string composed, string decomposed) =>
        Assert.Equal((composed, decomposed), (UnicodeNormalizer.ToFormC(text), UnicodeNormalizer.ToFormD(text)));

    [Fact]
    public void Names_sort_as_in_a_Spanish_list()
    {
        string[] expected =
            ["Alba", "Álvaro", "ana", "Grupo 2", "Grupo 10", "Łukasz", "Nuria", "Ñora", "Óscar", "Zoe", "Zoë"];

        Assert.Equal(expected, Enumerable.Reverse(expected).OrderBy(Collation.GetSortKey, StringComparer.Ordinal));
    }
}

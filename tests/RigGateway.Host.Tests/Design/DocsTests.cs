using System.Text.RegularExpressions;
using RigGateway.Host.Settings;

namespace RigGateway.Host.Tests.Design;

public sealed partial class DocsTests
{
    [Fact]
    public void Every_test_that_the_validation_page_names_exists()
    {
        var tests = string.Concat(
            Directory.EnumerateFiles(Repository.GetPath("tests"), "*Tests.cs", SearchOption.AllDirectories)
                .Select(File.ReadAllText));
        var named = GetTestNamePattern().Matches(File.ReadAllText(Repository.GetPath("docs/validation.md")))
            .Select(match => match.Groups[1].Value).ToList();

        Assert.NotEmpty(named);
        Assert.All(named, name => Assert.True(tests.Contains($" {name}", StringComparison.Ordinal), name));
    }

    [Fact]
    public void The_reference_of_settings_is_the_settings_table()
    {
        var described = SettingsTable.All.Select(setting =>
            $"| {setting.Key} | {$"{setting.Default} ".TrimStart()}| {setting.Description} |");
        var rows = File.ReadLines(Repository.GetPath("docs/settings.md"))
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal));

        Assert.Equal(described, rows.Select(row => row.Replace("`", "")));
    }

    [Fact]
    public void Every_link_between_pages_leads_to_a_file_and_to_its_heading()
    {
        string[] pages =
        [
            Repository.GetPath("README.md"), Repository.GetPath("hardware/wiring.md"),
            .. Directory.EnumerateFiles(Repository.GetPath("docs"), "*.md"),
        ];
        var links = from page in pages
                    from link in GetLocalLinkPattern().Matches(File.ReadAllText(page))
                    let file = link.Groups["file"].Value
                    select (Target: file == "" ? page : Path.GetFullPath(Path.Combine(page, "..", file)),
                        Anchor: link.Groups["anchor"].Value);

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Path.Exists(link.Target), link.Target));
        Assert.All(
            links.Where(link => link.Anchor != ""), link => Assert.Contains(link.Anchor, GetAnchors(link.Target)));
    }

    /// <summary>What GitHub makes of a page's headings.</summary>
    private static IEnumerable<string> GetAnchors(string page) =>
        from line in File.ReadLines(page)
        where line.StartsWith('#')
        let letters = line.TrimStart('#', ' ').Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-')
        select string.Concat(letters).ToLowerInvariant().Replace(' ', '-');

    [GeneratedRegex(@"`([A-Z]\w*(?:_[a-z]\w*|Tests))`")]
    private static partial Regex GetTestNamePattern();

    [GeneratedRegex(@"\]\((?<file>[^):#]*)(?:#(?<anchor>[^)]*))?\)")]
    private static partial Regex GetLocalLinkPattern();
}

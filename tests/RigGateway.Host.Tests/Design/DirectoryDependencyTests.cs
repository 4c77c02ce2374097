using System.Text.RegularExpressions;

namespace RigGateway.Host.Tests.Design;

public sealed partial class DirectoryDependencyTests
{
    [Fact]
    public void No_directories_of_the_source_use_each_other_in_a_cycle()
    {
        var files = Directory.EnumerateDirectories(Repository.GetPath("src"))
            .Where(project => Directory.EnumerateFiles(project, "*.csproj").Any())
            .SelectMany(project => Directory.EnumerateFiles(project, "*.cs", SearchOption.AllDirectories))
            .Select(File.ReadAllText).ToList();

        Assert.InRange(files.Count, 300, int.MaxValue);
        Assert.True(!FindCycles(files).Any(), string.Join(Environment.NewLine, FindCycles(files)));
    }

    [Fact]
    public void No_directories_of_the_page_import_each_other_in_a_cycle()
    {
        var source = Repository.GetPath("src/RigGateway.Web/src");
        var uses = Directory.EnumerateFiles(source, "*.ts*", SearchOption.AllDirectories)
            .SelectMany(file => FindNames(GetImportPattern(), File.ReadAllText(file)).Select(
                path => (From: GetModule(file), To: GetModule(Path.Combine(Path.GetDirectoryName(file)!, path)))))
            .GroupBy(import => import.From, import => import.To)
            .ToDictionary(directory => directory.Key, directory => directory.ToHashSet());

        Assert.Contains("views/practice", uses["shell"]);
        Assert.Empty(FindCycles(uses));

        // Each view counts by itself; any other directory counts with those inside it.
        string GetModule(string path) => Path.GetRelativePath(source, path).Split(Path.DirectorySeparatorChar) switch
        {
            ["views", var view, ..] => $"views/{view}",
            var parts => parts[0],
        };
    }

    [Theory]
    [InlineData("using A.Two; namespace A.One; internal class X(Y y);",
        "using A.One; namespace A.Two; internal class Y(X x);")]
    [InlineData("namespace A.One; internal class X(Two.Y y);", "namespace A.Two; internal class Y(One.X x);")]
    [InlineData("using A.Two; namespace A; internal class X(Y y);", "namespace A.Two; internal class Y(X x);")]
    public void A_circle_is_found_through_a_using_a_qualified_name_or_a_parent(string one, string other) =>
        Assert.Single(FindCycles([one.Replace("; ", ";\n"), other.Replace("; ", ";\n")]));

    /// <summary>Each pair of directories that lead to each other. The build refuses a using that is not needed.</summary>
    private static IEnumerable<string> FindCycles(List<string> files)
    {
        var directories = files.Where(file => GetNamespacePattern().IsMatch(file))
            .GroupBy(file => GetNamespacePattern().Match(file).Groups[1].Value)
            .ToDictionary(directory => directory.Key, directory =>
                GetCommentOrStringPattern().Replace(string.Concat(directory), ""));
        var types = directories.ToDictionary(
            directory => directory.Key, directory => FindNames(GetTypeNamePattern(), directory.Value));
        var uses = directories.ToDictionary(directory => directory.Key, directory =>
        {
            var (usings, plain, qualified) =
                (FindNames(GetUsingPattern(), directory.Value), FindNames(GetPlainNamePattern(), directory.Value),
                    FindNames(GetQualifiedNamePattern(), directory.Value));
            return directories.Keys.Where(other => other != directory.Key && (usings.Contains(other)
                || (directory.Key.StartsWith($"{other}.", StringComparison.Ordinal) && plain.Overlaps(types[other]))
                || types[other].Any(type => qualified.Contains($"{other.Split('.')[^1]}.{type}")))).ToHashSet();
        });
        return FindCycles(uses);
    }

    private static IEnumerable<string> FindCycles(Dictionary<string, HashSet<string>> uses)
    {
        foreach (var middle in uses.Keys)
        {
            uses.Values.Where(used => used.Contains(middle)).ToList()
                .ForEach(used => used.UnionWith([.. uses[middle]]));
        }

        return from one in uses.Keys
               from other in uses[one]
               where string.CompareOrdinal(one, other) < 0 && uses.GetValueOrDefault(other, []).Contains(one)
               select $"{one} and {other}";
    }

    private static HashSet<string> FindNames(Regex pattern, string code) =>
        [.. pattern.Matches(code).Select(match => match.Groups[1].Value)];

    [GeneratedRegex(@"(?:from |import[ (])""(\.[^""]*)""")]
    private static partial Regex GetImportPattern();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex GetNamespacePattern();

    [GeneratedRegex(@"^using (?:static (?=.*\.\w+;))?([\w.]+?)(?:(?<=static .*)\.\w+)?;", RegexOptions.Multiline)]
    private static partial Regex GetUsingPattern();

    [GeneratedRegex(@"^(?:internal|public) [a-z ]*(?:class|record|struct|enum|interface) ([A-Z]\w*)",
        RegexOptions.Multiline)]
    private static partial Regex GetTypeNamePattern();

    [GeneratedRegex(@"(?<![\w.])([A-Z]\w*)")]
    private static partial Regex GetPlainNamePattern();

    [GeneratedRegex(@"(?<![\w.])([A-Z]\w*\.[A-Z]\w*)")]
    private static partial Regex GetQualifiedNamePattern();

    [GeneratedRegex("""//.*|"[^"{\n]*"(?!")""")]
    private static partial Regex GetCommentOrStringPattern();
}

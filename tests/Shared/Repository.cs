namespace RigGateway.Tests;

/// <summary>The checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string GetPath(string relativePath) => Path.Combine(Root, relativePath);

    private static string FindRoot(DirectoryInfo directory) =>
        directory.EnumerateFiles("RigGateway.sln").Any() ? directory.FullName : FindRoot(directory.Parent!);
}

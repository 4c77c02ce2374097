namespace RigGateway.Tests;

/// <summary>
/// What a test needs beyond the SDK. Without it the test is skipped with the reason, and fails in CI.
/// </summary>
internal static class Prerequisites
{
    /// <summary>The path of a file in the directory of public recordings.</summary>
    public static string GetReferenceFile(string relativePath)
    {
        var directory = Environment.GetEnvironmentVariable("RIG_REFERENCE_DATA");
        Assert.SkipWhen(directory is null, "RIG_REFERENCE_DATA does not name the directory of public recordings");
        return Path.GetFullPath(Path.Combine(directory, relativePath));
    }

    /// <summary>The path of a program, looked up in PATH and in /usr/sbin.</summary>
    public static string FindProgram(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append("/usr/sbin")
            .Select(directory => Path.Combine(directory, name)).FirstOrDefault(File.Exists);
        RequireCondition(path is not null, $"{name} is not installed");
        return path!;
    }

    public static void RequireLinux() => RequireCondition(OperatingSystem.IsLinux(), "this test needs Linux");

    public static void RequireCondition(bool isAvailable, string reason)
    {
        Assert.False(!isAvailable && Environment.GetEnvironmentVariable("RIG_REQUIRE_ALL_TESTS") is not null, reason);
        Assert.SkipUnless(isAvailable, reason);
    }
}

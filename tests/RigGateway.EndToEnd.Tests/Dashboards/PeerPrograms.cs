using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Dashboards;

/// <summary>Other people's programs, which check the gateway independently.</summary>
internal static class PeerPrograms
{
    /// <summary>The directory of a package that tests/peers/package.json names.</summary>
    public static string FindNodePackage(string name)
    {
        var directory = Repository.GetPath($"tests/peers/node_modules/{name}");
        Prerequisites.RequireCondition(
            Directory.Exists(directory), $"{name} is not installed: npm ci --prefix tests/peers");
        return directory;
    }

    /// <summary>The system's Python, which is the one that sees Debian's packages.</summary>
    public static async Task<string> FindPythonAsync(string module)
    {
        const string Python = "/usr/bin/python3";
        Prerequisites.RequireCondition(
            File.Exists(Python) && (await Shell.RunProgramAsync(Python, "-c", $"import {module}")).ExitCode == 0,
            $"{Python} has no {module}");
        return Python;
    }
}

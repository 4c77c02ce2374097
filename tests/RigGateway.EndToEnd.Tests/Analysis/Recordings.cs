using RigGateway.EndToEnd.Tests.Page;

namespace RigGateway.EndToEnd.Tests.Analysis;

/// <summary>Helpers for the tests of jobs.</summary>
internal static class Recordings
{
    // A job has a low priority, so beside other tests it may wait until they are done.
    public static readonly TimeSpan JobTimeout = TimeSpan.FromMinutes(5);

    public static Task ChooseFilesAsync(Tab tab, int picker, params string[] paths) =>
        tab.Page.Locator("input[type=file]").Nth(picker).SetInputFilesAsync(paths);
}

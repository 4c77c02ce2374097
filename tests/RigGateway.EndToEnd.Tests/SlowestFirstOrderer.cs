using RigGateway.EndToEnd.Tests;
using Xunit.Sdk;
using Xunit.v3;

// These tests mostly wait for a rig that beats in real time, so more of them can run at once than there are cores.
[assembly: Parallelization(MaxThreads = 6)]
[assembly: TestCollectionOrderer<SlowestFirstOrderer>]

namespace RigGateway.EndToEnd.Tests;

/// <summary>Starts the classes that take about a minute first, so that none of them runs alone at the end.</summary>
public sealed class SlowestFirstOrderer : ITestCollectionOrderer
{
    private static readonly string[] SlowClassNames =
    [
        "AnalysisViewTests", "BackupTests", "CompareViewTests", "EavesdroppingTests", "ExperimentTests", "FloodTests",
        "KillTests", "NodeRedDashboardTests", "OpenApiTests", "OtherRigTests", "UplinkTests",
    ];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
        [.. testCollections.OrderBy(collection => !SlowClassNames.Any(collection.TestCollectionDisplayName.Contains))];
}

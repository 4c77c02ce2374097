namespace RigGateway.Benchmarks;

/// <summary>
/// A measurement beside its peer in one run. Every implementation in this project is found and offered.
/// </summary>
internal interface IBenchmark
{
    /// <summary>The word that selects it on the command line.</summary>
    string Name { get; }

    IAsyncEnumerable<BenchmarkResult> RunAsync();
}

internal sealed record BenchmarkResult(string What, string Ours, string Peer, string Target, bool Met);

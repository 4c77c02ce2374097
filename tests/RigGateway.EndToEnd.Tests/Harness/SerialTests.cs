namespace RigGateway.EndToEnd.Tests.Harness;

/// <summary>For tests that check a promised time: they run with no other beside them.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class SerialTests;

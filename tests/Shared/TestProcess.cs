using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace RigGateway.Tests;

internal static class TestProcess
{
    /// <summary>A gateway's workers have this priority, and tests with a higher one would starve them.</summary>
    [ModuleInitializer]
    public static void LowerPriority() => Process.GetCurrentProcess().PriorityClass = ProcessPriorityClass.BelowNormal;
}

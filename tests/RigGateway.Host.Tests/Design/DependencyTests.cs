using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using RigGateway.Device;
using RigGateway.Files.Signals;
using RigGateway.Host.Run;
using RigGateway.Models.Signals;
using RigGateway.Reports.Rendering;
using RigGateway.Rig;

namespace RigGateway.Host.Tests.Design;

/// <summary>The rules of docs/architecture.md, read from the compiled assemblies.</summary>
public sealed class DependencyTests
{
    private static readonly Assembly Models = typeof(Signal).Assembly,
        Device = typeof(RigClock).Assembly,
        Core = typeof(Json).Assembly,
        Files = typeof(SignalReader).Assembly,
        Rig = typeof(Pipeline).Assembly,
        Reports = typeof(Report).Assembly,
        Host = typeof(Gateway).Assembly;

    [Fact]
    public void The_models_use_only_Math_NET_and_the_core() =>
        Assert.Equal(["MathNet.Numerics", "RigGateway.Core"], GetLibraries(Models).Order());

    [Fact]
    public void The_models_do_no_IO_and_read_no_clock() => Assert.DoesNotContain(
        GetReferencedTypes(Models), type =>
            type.StartsWith("System.IO.", StringComparison.Ordinal)
            || type.StartsWith("System.Net.", StringComparison.Ordinal)
            || type is "System.Console" or "System.DateTime" or "System.DateTimeOffset" or "System.TimeProvider"
                or "System.Diagnostics.Stopwatch");

    [Fact]
    public void The_device_knows_nothing_of_MQTT_or_the_models() =>
        Assert.Equal(["Iot.Device.Bindings", "RigGateway.Core"], GetLibraries(Device).Order());

    [Fact]
    public void The_core_uses_nothing() => Assert.Empty(GetLibraries(Core));

    [Fact]
    public void Nothing_that_the_rig_uses_serves_the_web_speaks_MQTT_or_draws() => Assert.DoesNotContain(
        new[] { Rig, Device, Files, Models, Core }.SelectMany(assembly => assembly.GetReferencedAssemblies()),
        name => name.Name!.Split('.') is ["MQTTnet" or "ScottPlot" or "SkiaSharp" or "Spectre" or "rig-gateway", ..]
            or ["Microsoft", "AspNetCore", ..] or ["Microsoft", "Extensions", not "Logging", ..]
            or ["RigGateway", "Reports"]);

    [Fact]
    public void The_files_and_the_reports_know_nothing_of_the_running_rig() => Assert.DoesNotContain(
        GetLibraries(Files).Concat(GetLibraries(Reports)), name => name is "RigGateway.Device" or "RigGateway.Rig");

    [Fact]
    public void The_device_reads_no_wall_clock() => Assert.DoesNotContain(
        GetReferencedTypes(Device), type => type is "System.DateTime" or "System.DateTimeOffset");

    [Fact]
    public void Only_the_models_have_public_types() => Assert.DoesNotContain(
        new[] { Core, Device, Files, Rig, Reports, Host }.SelectMany(assembly => assembly.ExportedTypes),
        type => type.Name != "Program");

    private static IEnumerable<string?> GetLibraries(Assembly assembly) => assembly.GetReferencedAssemblies()
        .Select(name => name.Name)
        .Where(name => name!.Split('.')[0] is not ("System" or "Microsoft"));

    private static List<string> GetReferencedTypes(Assembly assembly)
    {
        using var file = new PEReader(File.OpenRead(assembly.Location));
        var metadata = file.GetMetadataReader();
        return
        [
            .. metadata.TypeReferences.Select(metadata.GetTypeReference).Select(type =>
                $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}"),
        ];
    }
}

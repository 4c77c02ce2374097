using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging.Abstractions;
using RigGateway.Device.Valve;
using RigGateway.Host.Http;
using RigGateway.Host.Run;
using RigGateway.Host.Settings;
using RigGateway.Rig;
using RigGateway.Rig.Health;
using YamlDotNet.Serialization;

namespace RigGateway.Host.Tests.Http;

public class RouteTests
{
    [Fact]
    public async Task The_routes_that_are_mapped_are_those_of_the_OpenAPI_document()
    {
        var mapped = (await GetRoutesAsync()).Keys;
        dynamic document = new Deserializer().Deserialize(File.ReadAllText(Repository.GetPath("docs/openapi.yaml")))!;
        var described = from path in (Dictionary<object, object>)document["paths"]
                        from method in ((Dictionary<object, object>)path.Value).Keys.Cast<string>()
                            .Except(["parameters"])
                        select $"{method.ToUpperInvariant()} {path.Key}";
        Assert.Empty(mapped.Except(described));
        Assert.Empty(described.Except(mapped));
    }

    [Fact]
    public async Task Only_the_listed_routes_are_open_without_a_password_or_take_a_body_from_a_viewer()
    {
        var routes = await GetRoutesAsync();

        Assert.Equal(
            ["GET /", "GET /assets/{name}", "GET /ca.crt", "GET /healthz", "GET /mqtt"],
            routes.Where(route => route.Value.GetMetadata<IAllowAnonymous>() is not null).Select(route => route.Key)
                .Where(name => !name.StartsWith("HEAD", StringComparison.Ordinal)).Order(StringComparer.Ordinal));
        Assert.Equal(
            [
                "POST /api/analysis", "POST /api/analysis/compare", "POST /api/class/join", "POST /api/class/practice",
                "POST /api/class/verdicts", "POST /api/class/work", "POST /api/cmd/stop", "POST /api/cmd/{name}",
                "POST /api/patient", "POST /api/practice/shapes", "POST /api/protocols/decode",
                "POST /api/protocols/preview",
            ],
            routes.Where(route => route.Key.Split(' ')[0] is not ("GET" or "HEAD")
                    && route.Value.GetOrderedMetadata<AuthorizationPolicy>() is [var policy]
                    && policy == RouteAuthorization.Viewer)
                .Select(route => route.Key).Order(StringComparer.Ordinal));
    }

    /// <summary>The metadata of each route, by its method and path.</summary>
    private static async Task<Dictionary<string, EndpointMetadataCollection>> GetRoutesAsync()
    {
        using var data = new TemporaryDirectory();
        var settings = new GatewaySettings { DataDirectory = data.Root, HttpPort = 0, MqttPort = 0 };
        var (source, machine) = (SampleSource.CreateDemo(settings, ValveAddress.None), new MachineStatus { Urls = [] });
        using var ports = new BoundPorts(settings);
        using var rig = new Pipeline(
            settings, source, pacer: null!, machine, new(), new(TimeProvider.System), TimeProvider.System);
        await using var app = Gateway.BuildApplication(
            settings, source.Setup, rig, machine, ports, NullLoggerFactory.Instance, new(TimeProvider.System));
        app.MapRoutes();

        // The WebSocket is mapped for any method, and is opened by a GET.
        return (from endpoint in ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints)
                    .Cast<RouteEndpoint>()
                from method in endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET"]
                let pattern = endpoint.RoutePattern.RawText!.Replace(":long}", "}").Replace("**", "")
                select ($"{method} /{pattern.Trim('/')}", endpoint.Metadata)).ToDictionary();
    }
}

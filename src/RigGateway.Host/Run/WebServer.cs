using System.Net;
using System.Net.Security;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using RigGateway.Files.Classes;
using RigGateway.Host.Access;
using RigGateway.Host.Analysis;
using RigGateway.Host.Backups;
using RigGateway.Host.Broker;
using RigGateway.Host.Classes;
using RigGateway.Host.Cuff;
using RigGateway.Host.Health;
using RigGateway.Host.Http;
using RigGateway.Host.Jobs;
using RigGateway.Host.Machine;
using RigGateway.Host.Page;
using RigGateway.Host.Patient;
using RigGateway.Host.Practice;
using RigGateway.Host.Protocols;
using RigGateway.Host.Recordings;
using RigGateway.Host.Settings;
using RigGateway.Host.Windkessels;

namespace RigGateway.Host.Run;

internal static class WebServer
{
    private const int MaxPendingConnections = 512;

    /// <summary>A route that takes an upload raises this for itself.</summary>
    private const int MaxBodyBytes = 64 * 1024;

    public static void AddWebServer(this WebApplicationBuilder builder, GatewaySettings settings, BoundPorts ports)
    {
        var tls = LoadConfiguredTls(settings);
        builder.Services
            .AddRoutingCore()
            .AddRouteLimits()
            // AddAuthorization adds a cache of policies, which builds every route before the gateway can start.
            .AddAuthorizationCore(authorization => authorization.FallbackPolicy = RouteAuthorization.FallbackPolicy)
            .AddAuthorizationPolicyEvaluator()
            .AddSingleton<IAuthorizationMiddlewareResultHandler, AuthorizationResultHandler>()
            .AddKeyedSingleton(typeof(BackupRoutes), (_, _) => new SemaphoreSlim(1))
            .AddSingleton<ErrorMiddleware>()
            .AddSingleton(new JsonCodec(HttpJson.Resolver))
            .AddSingleton(_ => new ClassStore(settings.DataDirectory))
            .AddSingleton<ClassService>()
            .AddHostedService<ClassMigration>()
            .AddSingleton(MemoryBudget.Current)
            .AddSingleton<IWorkerPool, WorkerPool>()
            .AddSingleton<JobQueue>()
            .AddSingleton<Metrics>()
            .AddSingleton<NonceRegistry>()
            .AddSingleton<HttpAuthentication>()
            .ConfigureHttpJsonOptions(
                json => Json.ConfigureOptions(json.SerializerOptions).TypeInfoResolver = HttpJson.Resolver)
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        if (settings.CorsOrigins is not [])
        {
            builder.Services.AddCors();
        }

        if (settings.HasOwnCertificate)
        {
            builder.Services.AddSingleton<CertificateAuthority>();
        }

        builder.WebHost.UseKestrelCore()
            .UseSockets(sockets =>
            {
                sockets.CreateBoundListenSocket = ports.GetSocket;
                sockets.MaxReadBufferSize = 2 * PacketHeader.MaxPacketBytes;

                // A flush then sends on its own thread. A route must not read its body synchronously on that thread.
                sockets.UnsafePreferInlineScheduling = true;
            })
            .ConfigureKestrel(kestrel =>
            {
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, MaxBodyBytes);
                kestrel.Limits.MinResponseDataRate = new MinDataRate(
                    bytesPerSecond: 5000, gracePeriod: TimeSpan.FromSeconds(15));
                kestrel.ListenOnPorts(settings.Listen, ports.Http, ports.Mqtt, port =>
                {
                    if (tls is not null)
                    {
                        port.UseHttps(tls);
                    }
                });
                if (ports is { Https: { } https, Mqtts: { } mqtts })
                {
                    var authority = kestrel.ApplicationServices.GetRequiredService<CertificateAuthority>();
                    kestrel.ListenOnPorts(settings.Listen, https, mqtts, port => port.UseHttps(CreateTls(authority)));
                }
            });
        builder.Services.AddSingleton<IMemoryPoolFactory<byte>, SharedMemoryPoolFactory>();
    }

    public static void MapRoutes(this WebApplication app)
    {
        app.Use(app.Services.GetRequiredService<ErrorMiddleware>().InvokeAsync);
        app.UseRouting();
        if (app.Services.GetRequiredService<GatewaySettings>().CorsOrigins is [_, ..] origins)
        {
            app.UseCors(policy => policy.WithOrigins(origins).AllowAnyMethod().AllowAnyHeader()
                .WithExposedHeaders("Content-Disposition", "Link", "X-Total-Count"));
        }

        app.Use(app.Services.GetRequiredService<HttpAuthentication>().InvokeAsync);
        app.UseRateLimiter();
        app.UseAuthorization();
        app.UseWebSockets();

        // The broker authenticates its own clients.
        app.Map("/mqtt", app.Services.GetRequiredService<KestrelAdapter>().ServeWebSocketAsync).AllowAnonymous();
        app.MapPage();
        app.MapHealth();
        app.MapAccess();

        var api = app.MapGroup("/api").AllowViewersToRead()
            .AddEndpointFilter(Locales.ValidateLocaleAsync).AddEndpointFilter(LocalizedJsonResult.WrapResultAsync);
        api.MapLive();
        api.MapCommands();
        api.MapRecordings();
        api.MapLab();
        api.MapGroup("").RequireViewer().MapAnalysis();
        api.MapGroup("").RequireViewer().MapPatient();
        api.MapCuff();
        api.MapPractice(app.Services.GetRequiredService<ClassService>().IsKeyWithheld);
        api.MapClasses();
        api.MapProtocols();
        api.MapBackups();
        api.MapSystem();
    }

    private static void ListenOnPorts(
        this KestrelServerOptions kestrel, IPAddress address, int httpPort, int mqttPort, Action<ListenOptions> addTls)
    {
        kestrel.Listen(address, httpPort, ConfigurePort);
        kestrel.Listen(address, mqttPort, port =>
        {
            ConfigurePort(port);
            port.Run(kestrel.ApplicationServices.GetRequiredService<KestrelAdapter>().ServeTcpAsync);
        });

        void ConfigurePort(ListenOptions port)
        {
            port.Protocols = HttpProtocols.Http1;
            port.Use(new PendingConnections(MaxPendingConnections).CreateMiddleware);
            addTls(port);
        }
    }

    private static TlsHandshakeCallbackOptions CreateTls(CertificateAuthority authority) => new()
    {
        OnConnection = handshake => ValueTask.FromResult(new SslServerAuthenticationOptions
        {
            ServerCertificateContext =
                authority.GetServerContext(((IPEndPoint)handshake.Connection.LocalEndPoint!).Address),
        }),
    };

    private static HttpsConnectionAdapterOptions? LoadConfiguredTls(GatewaySettings settings)
    {
        if (settings.TlsCertificate is not { } path)
        {
            return null;
        }

        var (certificate, chain) = ServerCertificates.LoadPem(path, settings.TlsKey);
        return new() { ServerCertificate = certificate, ServerCertificateChain = chain };
    }
}

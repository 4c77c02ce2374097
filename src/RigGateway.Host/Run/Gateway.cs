using Microsoft.Extensions.Hosting.Systemd;
using RigGateway.Device;
using RigGateway.Device.Pacing;
using RigGateway.Device.Serial;
using RigGateway.Files.Backups;
using RigGateway.Host.Access;
using RigGateway.Host.Broker;
using RigGateway.Host.CommandLine;
using RigGateway.Host.Health;
using RigGateway.Host.Logging;
using RigGateway.Host.Page;
using RigGateway.Host.Practice;
using RigGateway.Host.Settings;
using RigGateway.Host.Uplink;
using RigGateway.Rig;
using RigGateway.Rig.Health;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Run;

/// <summary>
/// Runs the gateway: acquires its directory, ports and GPIO line, and sets the valve low at shutdown.
/// </summary>
internal static partial class Gateway
{
    public static async Task RunAsync(
        GatewaySettings settings, SampleSource source, CancellationToken cancellationToken)
    {
        using var ringBuffer = new RingBufferLoggerProvider(TimeProvider.System);
        using var loggerFactory = GatewayLogging.CreateLoggerFactory(ringBuffer);
        var (setup, health, clock) = (source.Setup, new HealthRegistry(), new RigClock(TimeProvider.System));
        using var directoryLock = DataDirectoryLock.AcquireLock(settings.DataDirectory, health);
        using var ports = new BoundPorts(settings);
        settings = settings with
        { HttpPort = ports.Http, MqttPort = ports.Mqtt, HttpsPort = ports.Https, MqttsPort = ports.Mqtts };
        AddressFile.WriteAddress(settings);
        WorkDirectory.DeleteAbandoned(settings.DataDirectory);
        TemporaryFiles.DeleteInDataDirectory(settings.DataDirectory);
        using var pacer = new PacerProcess(
            setup.Valve, setup.StopButton, settings.Limits, clock, CurrentExecutable.CreateStartInfo, setup.Trigger)
        { Logger = loggerFactory.CreateLogger<PacerProcess>() };
        var machine = new MachineStatus { Urls = PageAddress.GetUrls(settings, ports.Http) };
        using var rig =
            new Pipeline(settings, source, pacer, machine, health, clock, TimeProvider.System, loggerFactory);

        // A board's rate is measured for a quarter of a second before its first sample, so the ports open first.
        using var boards = new SerialPorts(settings.Hardware, rig.BoardInputs, clock);
        if (setup.Source == RigSource.Rig)
        {
            boards.Start();
        }

        await using var app = BuildApplication(settings, setup, rig, machine, ports, loggerFactory, ringBuffer);

        // The valve goes low first, before the orderly shutdown of everything else.
        var lifetime = app.Lifetime;
        using var signals = new ShutdownSignals(() =>
        {
            pacer.Dispose();
            lifetime.StopApplication();
        });
        var pacerReady = pacer.StartAsync(rig.Pacer);
        _ = Task.Run(rig.Protocols.MigrateFiles, cancellationToken);

        // One tick publishes every retained topic before a client can connect.
        rig.OnTick();
        using var stopping =
            CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, lifetime.ApplicationStopping);
        var live = new LiveThread(rig, pacer).RunAsync(stopping.Token);
        try
        {
            app.MapRoutes();
            await pacerReady;
            if (setup.Source == RigSource.Demo)
            {
                await WaitForPressureAsync(rig.History, live, stopping.Token);
            }

            await app.StartAsync(stopping.Token);
            PrintAddresses(app.Services.GetRequiredService<InstructorKey>(), machine.Urls[0], settings, setup);
            await live;
            await ThrowIfServiceFailedAsync(app);
        }
        catch (Exception error) when (error is not (ILocalizedException or IOException or OperationCanceledException))
        {
            LogCrash(loggerFactory.CreateLogger(typeof(Gateway)), error);
            throw;
        }
        finally
        {
            pacer.Dispose();
            await stopping.CancelAsync();
            await live.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await app.StopAsync(CancellationToken.None);
        }
    }

    public static WebApplication BuildApplication(
        GatewaySettings settings, RigSetup setup, Pipeline rig, MachineStatus machine, BoundPorts ports,
        ILoggerFactory loggerFactory, RingBufferLoggerProvider ringBuffer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.AddWebServer(settings, ports);
        var services = builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));

        // RunAsync owns these instances, because it must dispose of them in a fixed order.
        services.AddSingleton(loggerFactory).AddSingleton(ringBuffer).AddSingleton(settings).AddSingleton(setup)
            .AddSingleton(machine).AddSingleton(rig).AddSingleton(rig.Bus).AddSingleton(rig.Health)
            .AddSingleton(rig.Clock).AddSingleton(rig.Queue).AddSingleton(rig.Dispatcher).AddSingleton(rig.History)
            .AddSingleton(rig.Recordings).AddSingleton(rig.Recorder).AddSingleton(rig.Protocols)
            .AddSingleton(new PracticeFile(settings.DataDirectory, rig.PracticeRevision));
        services.AddSingleton(TimeProvider.System).AddSingleton<InstructorKey>().AddSingleton<Authenticator>()
            .AddSingleton<MqttCodec>().AddSingleton<RemoteRigRegistry>().AddSingleton<MessageRouter>()
            .AddSingleton<KestrelAdapter>().AddSingleton<BrokerAccess>().AddSingleton<LivenessCheck>()
            .AddSingleton<ScramAuthenticator>()
            .AddHostedService<EmbeddedBroker>().AddHostedService<MachineMonitor>().AddHostedService<StatusPrinter>()
            .AddHostedService<HeapTrimmer>();
        if (settings.Uplink.Address is not null)
        {
            services.AddHostedService<UplinkClient>();
        }

        if (settings.OpenBrowser)
        {
            services.AddHostedService<BrowserOpener>();
        }

        if (SystemdHelpers.IsSystemdService())
        {
            services.AddSystemd().AddHostedService<SystemdWatchdog>();
        }

        var app = builder.Build();
        rig.Bus.Subscribe([.. app.Services.GetServices<IHostedService>().OfType<IRigListener>()]);
        return app;
    }

    /// <summary>Without a pressure the pump takes no command, so a script's first one would be rejected.</summary>
    private static async Task WaitForPressureAsync(
        RecentHistory history, Task live, CancellationToken cancellationToken)
    {
        while (history.GetSamples(Channel.Pressure, RecentHistory.MaxSeconds).T is [] && !live.IsCompleted)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(10), cancellationToken);
        }
    }

    /// <summary>The host logs a failed service and stops, but would then exit with status 0.</summary>
    private static Task ThrowIfServiceFailedAsync(WebApplication app) =>
        app.Services.GetServices<IHostedService>().OfType<BackgroundService>().Select(service => service.ExecuteTask)
            .FirstOrDefault(task => task?.IsFaulted == true) ?? Task.CompletedTask;

    [LoggerMessage(LogLevel.Critical, "The gateway stops because of an unexpected exception.")]
    private static partial void LogCrash(ILogger logger, Exception error);

    private static void PrintAddresses(InstructorKey key, string url, GatewaySettings settings, RigSetup setup)
    {
        var mqtt = new UriBuilder(url)
        { Scheme = settings.TlsCertificate is null ? "mqtt" : "mqtts", Port = settings.MqttPort };
        Console.WriteLine($"Page:        {url}");
        Console.WriteLine($"MQTT:        {mqtt.Scheme}://{mqtt.Host}:{mqtt.Port}, topics {settings.TopicPrefix}#");
        if (settings.HasOwnCertificate)
        {
            Console.WriteLine($"TLS:         https://{mqtt.Host}:{settings.HttpsPort}/, "
                + $"mqtts://{mqtt.Host}:{settings.MqttsPort}");
        }

        // A real rig's key must stay out of the journal.
        Console.WriteLine(setup.Source == RigSource.Demo
            ? $"Instructor:  {PageAddress.WithKey(url, key.Current)}"
            : "Instructor:  `rig-gateway key` shows the key");
        if (!Console.IsOutputRedirected)
        {
            Console.Write(QrCode.RenderForTerminal(url));
        }
    }
}

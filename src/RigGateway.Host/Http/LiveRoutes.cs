using RigGateway.Host.Health;
using RigGateway.Host.Page;
using RigGateway.Host.Uplink;
using RigGateway.Rig;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Http;

internal static class LiveRoutes
{
    private static readonly NumberInput Seconds =
        new("seconds", "How far back to go", "s", ApiLimits.Recent.Seconds.Range);

    public static void MapHealth(this IEndpointRouteBuilder root)
    {
        root.MapMethods("/healthz", [HttpMethods.Get, HttpMethods.Head], GetHealth).AllowAnonymous();
        root.MapGet("/metrics", GetMetrics).RequireViewer().LimitCompute();
    }

    public static void MapLive(this IEndpointRouteBuilder api)
    {
        api.MapGet("/info", (RigBus bus) => bus.GetLatest<InfoMessage>());
        api.MapGet("/qr", (RigBus bus) =>
            Results.Text(QrCode.RenderSvg(bus.GetLatest<InfoMessage>()!.Urls[0]), "image/svg+xml"))
            .LimitCompute();
        api.MapGet("/rigs", (RemoteRigRegistry others) => others.ListRigs()).LimitCompute();
        api.MapGet("/calibration/steadiness", GetSteadiness);
        api.MapGet("/boards", GetBoards).LimitCompute();
        api.MapGet("/recent", GetRecentHistory).LimitCompute();
        foreach (var name in (string[])["asyncapi.yaml", "openapi.yaml"])
        {
            api.MapGet(
                $"/{name}",
                () => Results.Stream(typeof(LiveRoutes).Assembly.GetManifestResourceStream(name)!, "application/yaml"));
        }
    }

    private static IResult GetHealth(LivenessCheck liveness) => liveness.StallReason is { } reason
        ? new ProblemResult(StatusCodes.Status503ServiceUnavailable, reason)
        : Results.Text("ok\n");

    private static IResult GetMetrics(Metrics metrics)
    {
        var registry = metrics.CreateSnapshot();
        return Results.Stream(body => registry.CollectAndExportAsTextAsync(body), Metrics.ContentType);
    }

    private static Steadiness GetSteadiness(string? channel, Pipeline rig) =>
        new(rig.Calibrator.SelectCalibration(channel is null ? null : new("channel", channel)).IsSteady);

    private static BoardList GetBoards(Pipeline rig) => new(
        [.. rig.BoardInputs.RecentBytes.Select(last =>
            new BoardRows(last.Board.Name, last.Board.Kind, [.. last.Board.DescribeRawBytes(last.Bytes)]))],
        rig.Bus.Simulated);

    private static IResult GetRecentHistory(HttpContext context, RecentHistory history, RigBus bus)
    {
        var seconds = context.Request.Query.GetNumber(Seconds);
        TimeSeries GetSamples(string channel) => history.GetSamples(channel, seconds);

        var extraChannels =
            bus.GetLatest<InfoMessage>()!.Channels.Select(channel => channel.Name).Where(Channel.IsExtra);
        var recent = new RecentSignals(
            GetSamples(Channel.Pressure), GetSamples(Channel.Flow), GetSamples(Channel.Model),
            GetSamples(Channel.Inflow),
            GetSamples(Channel.Volume), extraChannels.ToDictionary(name => name, GetSamples), history.GetEdges(seconds),
            history.GetBeats(RecentHistory.MaxSeconds), bus.Simulated);
        return ResponseSpool.CreateJsonResult(recent, context.Response);
    }
}

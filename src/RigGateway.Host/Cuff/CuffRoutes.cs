using RigGateway.Host.Http;
using RigGateway.Host.Jobs;
using RigGateway.Reports.Cuff;
using RigGateway.Reports.Requests;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Cuff;

internal static class CuffRoutes
{
    private const int SubjectCount = 100;

    private static readonly ChoiceInput<CuffSource> Source = new(
        "source", "", ("rig", CuffSource.Rig), ("test-wave", CuffSource.TestWave));

    private static readonly NumberInput Until = new("until", "Where the rig's beats end", "s", 0, 0, int.MaxValue);

    public static void MapCuff(this IEndpointRouteBuilder api)
    {
        var studies = new JobCache(api.ServiceProvider.GetRequiredService<JobQueue>().RunJobAsync);

        api.MapGet("/cuff", (HttpRequest request, RecentHistory history) =>
            MeasurePressure(request.Query.ToInputValues(), history))
            .LimitCompute();
        api.MapGet("/cuff/population", (HttpContext context, HttpRequest request) =>
            RunStudy(request.Query, context.GetMessageFormatter(), studies));
    }

    private static JobResult RunStudy(IQueryCollection query, MessageFormatter formatter, JobCache studies)
    {
        var movement = query.ToInputValues(name => name == CuffCommand.Movement.Name).IsSet(CuffCommand.Movement);
        return studies.CreateResult(new Job(new CuffStudyRequest(SubjectCount, movement), formatter) { IsLong = true });
    }

    private static CuffDocument MeasurePressure(InputValues values, RecentHistory history)
    {
        var (source, until, settings) =
            (values.GetChoice(Source), values.GetNumberOrNull(Until), new CuffSettings(values));
        values.ThrowIfUnknownFields();
        if (source == CuffSource.TestWave)
        {
            return CreateDocument(CuffMeasurement.FromWave(settings.Wave, CuffSource.TestWave, settings), null);
        }

        var (wave, end) = RigWave.FromHistory(history, until);
        return CreateDocument(CuffMeasurement.FromWave(wave, CuffSource.Rig, settings), end);

        CuffDocument CreateDocument(CuffMeasurement measurement, double? end) => new(measurement)
        { Until = end, Traces = new CuffTraces(measurement, settings) };
    }
}

using System.Text.Json;
using RigGateway.Host.Http;
using RigGateway.Host.Jobs;
using RigGateway.Reports.Patient;
using RigGateway.Reports.Requests;

namespace RigGateway.Host.Patient;

internal static class PatientRoutes
{
    /// <summary>The queue is shared by a class, so a run here is shorter than the command allows.</summary>
    private const double MaxSeconds = ApiLimits.Patient.Seconds.Max;

    public static void MapPatient(this IEndpointRouteBuilder api)
    {
        var runs = new JobCache(api.ServiceProvider.GetRequiredService<JobQueue>().RunJobAsync);

        api.MapPost("/patient", (JsonElement body, HttpContext context) =>
            runs.CreateResult(new Job(ReadRequest(body), context.GetMessageFormatter())));
        api.MapGet("/patient/parameters", () => new PatientParameterList());
        api.MapGet("/patient/study", (HttpContext context) => runs.CreateResult(
            new Job(new StudyRequest(), context.GetMessageFormatter()) { View = ReportView.Sections, IsLong = true }));
    }

    private static PatientRequest ReadRequest(JsonElement body) =>
        PatientInputs.ReadExperiment(body) is var experiment && experiment.Seconds <= MaxSeconds
            ? new PatientRequest(experiment, IncludeTraces: true)
            : throw PatientInputs.Seconds.CreateError(
                "run-too-long", PatientMessages.RunTooLong(MaxSeconds, experiment.Seconds));
}

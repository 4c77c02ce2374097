using System.Text.Json.Serialization;
using RigGateway.Files.Recordings;
using RigGateway.Reports.Analysis;
using RigGateway.Reports.Cuff;
using RigGateway.Reports.Patient;
using RigGateway.Reports.Rendering;
using RigGateway.Reports.Study;
using RigGateway.Reports.Windkessels;

namespace RigGateway.Reports.Requests;

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(AnalysisDocument))]
[JsonSerializable(typeof(Comparison))]
[JsonSerializable(typeof(StepTable))]
[JsonSerializable(typeof(CuffDocument))]
[JsonSerializable(typeof(PopulationDocument))]
[JsonSerializable(typeof(Dictionary<string, object?>))]
[JsonSerializable(typeof(PatientTraces))]
[JsonSerializable(typeof(PatientParameterList))]
[JsonSerializable(typeof(StudyDocument))]
[JsonSerializable(typeof(LabResponse))]
[JsonSerializable(typeof(Report))]
internal sealed partial class ReportsJsonContext : JsonSerializerContext
{
    public static JsonCodec Codec => field ??= new(Default);
}

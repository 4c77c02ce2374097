using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RigGateway.Reports.Analysis;
using RigGateway.Reports.Rendering;
using RigGateway.Reports.Requests;

namespace RigGateway.Reports.Tests;

internal static class RequestRunner
{
    public static AnalysisParameters DefaultParameters { get; } = new(new(), new(), []);

    public static ReportResult ComputeResult(this ReportRequest request) =>
        request.ComputeResult(_ => { }, TestContext.Current.CancellationToken);

    public static ReportResult AnalyzeFiles(string[] paths, AnalysisParameters? parameters = null) =>
        new AnalysisRequest(paths, parameters ?? DefaultParameters, new(false, null, null, [])).ComputeResult();

    public static JsonNode ToJson(this ReportResult result) =>
        JsonNode.Parse(ReportsJsonContext.Codec.Serialize(result.Document))!;

    /// <summary>The HTML report, with the text of each of its SVG images in place of that image's base64.</summary>
    public static string RenderHtml(this ReportResult result, string language = "en") => Regex.Replace(
        new HtmlRenderer(MessageFormatter.Create(language)).RenderReport(result.CreateReport()), "base64,([^\"]+)",
        image => Encoding.UTF8.GetString(Convert.FromBase64String(image.Groups[1].Value)));
}

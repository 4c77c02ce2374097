using System.Security.Cryptography.X509Certificates;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Broker;

public sealed class TlsTests
{
    [Fact]
    public async Task With_a_certificate_both_ports_speak_TLS()
    {
        var subscribe = Prerequisites.FindProgram("mosquitto_sub");
        await using var gateway = new TestGateway("--demo");
        var (pem, key) = LoopbackCertificate.WriteTo(gateway.Scratch);
        (gateway.Environment["RIG_GATEWAY_TLS_CERTIFICATE"], gateway.Environment["RIG_GATEWAY_TLS_KEY"]) = (pem, key);
        using var certificate = X509CertificateLoader.LoadCertificateFromFile(pem);
        await gateway.StartAsync();
        using var http = new HttpClient(
            new HttpClientHandler
            { ServerCertificateCustomValidationCallback = (_, actual, _, _) => certificate.Equals(actual) });

        var status = await Shell.RunProgramAsync(
            subscribe, "-h", "127.0.0.1", "-p", $"{gateway.MqttPort}", "--cafile", pem, "-t", "rig/rig1/status", "-C",
            "1");

        Assert.Equal("online\n", status.Output);
        Assert.Equal(
            ("https", "ok\n"), (gateway.Url.Scheme, await http.GetStringAsync(new Uri(gateway.Url, "healthz"))));
    }
}

using System.Text.Json.Serialization.Metadata;
using RigGateway.Host.Backups;
using RigGateway.Host.Classes;
using RigGateway.Host.Doctor;
using RigGateway.Host.Http;
using RigGateway.Host.Machine;
using RigGateway.Host.Practice;
using RigGateway.Host.Protocols;
using RigGateway.Host.Recordings;
using RigGateway.Host.Uplink;
using RigGateway.Host.Windkessels;
using RigGateway.Reports.Requests;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Run;

internal static class HttpJson
{
    public static IJsonTypeInfoResolver Resolver { get; } = JsonTypeInfoResolver.Combine(
        BackupJsonContext.Default,
        ClassJsonContext.Default,
        DoctorJsonContext.Default,
        HttpJsonContext.Default,
        LabJsonContext.Default,
        MachineJsonContext.Default,
        PracticeJsonContext.Default,
        ProtocolJsonContext.Default,
        RecordingJsonContext.Default,
        ReportsJsonContext.Default,
        RigJsonContext.Default,
        UplinkJsonContext.Default);
}

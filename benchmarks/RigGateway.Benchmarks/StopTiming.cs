using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

internal static class StopTiming
{
    /// <summary>
    /// Starts the pump, stops it in systole, and gives the seconds from that Stop to the valve's fall. The publish is
    /// written at once and the edge is stamped by another process, so this one's other tasks delay neither.
    /// </summary>
    public static async Task<double> TimeStopAsync(
        this MinimalMqttClient instructor, TestGateway gateway, ValveProbe valve)
    {
        var rise = await valve.WaitForEdgeAsync(
            high: true, after: SendCommand("pace", """{"bpm":40,"duty":0.8}"""u8.ToArray()));
        var sent = SendCommand("stop", []);
        return await valve.WaitForEdgeAsync(high: false, after: rise) - sent;

        double SendCommand(string command, byte[] fields)
        {
            var now = Posix.Now;
            instructor.PublishMessage($"{gateway.Prefix}cmd/{command}", fields);
            return now;
        }
    }
}

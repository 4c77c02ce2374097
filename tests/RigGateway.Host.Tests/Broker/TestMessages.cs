using System.Text;
using RigGateway.Host.Broker;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Tests.Broker;

internal static class TestMessages
{
    /// <summary>One sample, whose time and value are its sequence number.</summary>
    public static Publication CreateSample(long sequence, string channel = "pressure") => Publication.FromMessage(
        $"samples/{channel}", new SamplesMessage(channel, sequence, "mmHg", [sequence], [sequence], Derived: false));

    public static Publication CreateText(string topic, string text, bool isState = false) =>
        new(topic, new(Encoding.UTF8.GetBytes(text))) { IsState = isState };
}

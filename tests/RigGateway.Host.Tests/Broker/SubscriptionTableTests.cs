using MQTTnet.Protocol;
using RigGateway.Host.Broker;

namespace RigGateway.Host.Tests.Broker;

public sealed class SubscriptionTableTests
{
    // MQTT 5, section 4.7.1.
    [Theory]
    [InlineData("#", true)]
    [InlineData("+/+", true)]
    [InlineData("/+", true)]
    [InlineData("rig/+/samples/#", true)]
    [InlineData("", false)]
    [InlineData("rig/#/x", false)]
    [InlineData("#/#", false)]
    [InlineData("rig#", false)]
    [InlineData("rig/rig+/beat", false)]
    public void A_wildcard_must_be_a_whole_level_and_the_multi_level_one_must_be_last(string filter, bool isValid) =>
        Assert.Equal(
            isValid ? MqttSubscribeReasonCode.GrantedQoS0 : MqttSubscribeReasonCode.TopicFilterInvalid,
            new SubscriptionTable().Add(filter));
}

using System.Text.Json.Serialization;

namespace RigGateway.Device.Pacing;

internal enum FaultCode
{
    StopButton,
    ValveLost,
    PacerLost,
    OverPressure,
    PressureLost,
    NoPulse,
    TriggerLost,
    PressureStuck,
    PressureClipped,
    PressureUnreadable,
    CalibrationDamaged,
}

/// <summary>Why the pump was stopped, and what to do about it. It latches until an instructor resets it.</summary>
internal sealed record Fault(FaultCode Code, Message Message)
{
    public MessageValues? Values => Message.Values;

    [JsonConverter(typeof(MessageReferenceConverter))]
    public Message MessageRef => Message;
}

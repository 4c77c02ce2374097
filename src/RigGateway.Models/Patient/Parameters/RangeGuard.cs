namespace RigGateway.Models.Patient.Parameters;

internal static class RangeGuard
{
    /// <exception cref="ModelInputException"><paramref name="value"/> is outside the limits, or is NaN.</exception>
    public static void ThrowIfOutOfRange(Message name, double value, double min, double max, Message? unit = null)
    {
        if (!(value >= min && value <= max))
        {
            var suffix = unit is null || unit == Message.Empty ? Message.Empty : " " + unit;
            throw new ModelInputException(PatientMessages.OutOfRange(name, value, min, max, suffix));
        }
    }
}

/// <summary>A library caller sees an <see cref="ArgumentException"/> with the English message.</summary>
internal sealed class ModelInputException(Message message) : ArgumentException(message.ToString())
{
    public Message LocalizedMessage => message;
}

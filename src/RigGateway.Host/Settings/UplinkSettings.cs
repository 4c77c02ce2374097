namespace RigGateway.Host.Settings;

/// <param name="Address"><c>mqtt://</c> or <c>mqtts://</c>, a host and a port; null for no uplink.</param>
/// <param name="Authority">A PEM file of the certificates to trust instead of the system's.</param>
internal sealed record UplinkSettings(
    Uri? Address = null, bool Commands = false, string? Username = null, string? Password = null,
    string? Authority = null)
{
    public UplinkSettings WithAddress(InputValue value)
    {
        if (value.TextOrNull is null)
        {
            return this with { Address = null };
        }

        // The text may hold a password, so the message does not repeat it.
        if (!Uri.TryCreate(value.Text, UriKind.Absolute, out var url) || url is not
            { Scheme: "mqtt" or "mqtts", Host: not "", PathAndQuery: "/" })
        {
            throw new ValidationException("wrong-value", SettingsMessages.BadUplink(value.Origin));
        }

        var port = url.Port > 0 ? url.Port : url.Scheme == "mqtts" ? 8883 : 1883;
        var login = url.UserInfo == "" ? [] : Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return this with
        {
            Address = new Uri($"{url.Scheme}://{url.Host}:{port}"),
            Username = login.ElementAtOrDefault(0),
            Password = login.ElementAtOrDefault(1)
        };
    }
}

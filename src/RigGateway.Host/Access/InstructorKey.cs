using RigGateway.Host.Settings;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Access;

/// <summary>
/// The key that commands require. It is generated at the first start, and reloaded within a second of <c>rig-gateway
/// key --replace</c>. If it cannot be read or stored, a random key is used, so that the gateway still starts but
/// accepts no command.
/// </summary>
internal sealed class InstructorKey : IDisposable
{
    private const string WarningCode = "key";

    private readonly KeyFile _file;
    private readonly HealthRegistry _health;
    private readonly ITimer? _refreshTimer;

    public InstructorKey(GatewaySettings settings, HealthRegistry health, TimeProvider time)
    {
        (_file, _health, Current) =
            (new KeyFile(settings.DataDirectory), health, settings.Key ?? KeyFile.GenerateKey());
        if (settings.Key is null)
        {
            ReloadKey();
            _refreshTimer = time.CreateTimer(_ => ReloadKey(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
        }
    }

    public string Current { get; private set; }

    public void Dispose() => _refreshTimer?.Dispose();

    private void ReloadKey()
    {
        try
        {
            Current = _file.ReadKey() ?? _file.ReplaceKey();
            _health.ClearWarning(WarningCode);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _health.SetWarning(WarningCode, HealthMessages.KeyNotStored(error.GetLocalizedMessage()));
        }
    }
}

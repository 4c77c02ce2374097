using System.Collections.Concurrent;
using System.Security.Cryptography;
using MQTTnet.Exceptions;
using MQTTnet.Server;
using RigGateway.Host.Access;

namespace RigGateway.Host.Broker;

internal sealed class ScramAuthenticator(Authenticator authenticator, TimeProvider time)
{
    private static readonly TimeSpan ProofTimeout = TimeSpan.FromSeconds(10);

    // One salt for the whole run, so that PBKDF2 runs once for each secret and not once for each connection.
    private readonly byte[] _salt = RandomNumberGenerator.GetBytes(16);
    private readonly ConcurrentDictionary<string, ScramCredentials> _credentialsBySecret = [];

    /// <summary>Returns the secret that the client proved that it has, or null if its proof matches none.</summary>
    /// <exception cref="MqttCommunicationException">The client did not complete the exchange.</exception>
    public async Task<string?> AuthenticateAsync(ValidatingConnectionEventArgs connect)
    {
        var exchange = ScramExchange.BeginExchange(
            connect.AuthenticationData, _salt, RandomNumberGenerator.GetHexString(32))
            ?? throw new MqttCommunicationException("The authentication data is not a SCRAM client-first-message.");
        var clientFinal = await ReceiveProofAsync(connect, exchange.ServerFirstMessage);
        foreach (var secret in authenticator.Secrets)
        {
            var credentials = _credentialsBySecret.GetOrAdd(secret, password => new(password, _salt));
            if (exchange.VerifyClientProof(clientFinal, credentials) is { } serverFinal)
            {
                connect.ResponseAuthenticationData = serverFinal;
                return secret;
            }
        }

        return null;
    }

    private async Task<byte[]> ReceiveProofAsync(ValidatingConnectionEventArgs connect, byte[] serverFirst)
    {
        using var timeout = new CancellationTokenSource(ProofTimeout, time);
        try
        {
            var response = await connect.ExchangeEnhancedAuthenticationAsync(
                new() { AuthenticationData = serverFirst }, timeout.Token);
            return response.AuthenticationData;
        }
        catch (Exception error) when (error is OperationCanceledException or MqttProtocolViolationException)
        {
            throw new MqttCommunicationException(error);
        }
    }
}

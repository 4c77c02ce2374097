using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace RigGateway.Host.Access;

/// <summary>
/// The server's side of one SCRAM-SHA-256 exchange (RFC 5802 and RFC 7677), without channel binding. The client proves
/// that it has a password without sending it, and the server's nonce makes a recorded proof useless.
/// </summary>
internal sealed class ScramExchange
{
    public const string Mechanism = "SCRAM-SHA-256";
    private const int MaxMessageBytes = 1024;

    private readonly string _gs2Header;
    private readonly string _clientFirstBare;
    private readonly string _nonce;
    private readonly string _serverFirst;

    private ScramExchange(string gs2Header, string clientFirstBare, string nonce, byte[] salt)
    {
        (_gs2Header, _clientFirstBare, _nonce) = (gs2Header, clientFirstBare, nonce);
        _serverFirst = $"r={nonce},s={Convert.ToBase64String(salt)},i={ScramCredentials.IterationCount}";
    }

    public byte[] ServerFirstMessage => Encoding.UTF8.GetBytes(_serverFirst);

    /// <summary>Returns null if <paramref name="clientFirst"/> is not a client-first-message.</summary>
    public static string? ReadUserName(ReadOnlySpan<byte> clientFirst) =>
        SplitAttributes(clientFirst) is ["n" or "y", "", ['n', '=', .. var name], ['r', '=', _, ..], ..] ? name : null;

    /// <summary>Returns null if <paramref name="clientFirst"/> is not a client-first-message.</summary>
    public static ScramExchange? BeginExchange(ReadOnlySpan<byte> clientFirst, byte[] salt, string serverNonce)
    {
        if (ReadUserName(clientFirst) is null)
        {
            return null;
        }

        var attributes = SplitAttributes(clientFirst);
        return new($"{attributes[0]},,", string.Join(',', attributes[2..]), attributes[3][2..] + serverNonce, salt);
    }

    /// <summary>Returns the server-final-message, or null if the client's proof is not valid.</summary>
    public byte[]? VerifyClientProof(ReadOnlySpan<byte> clientFinal, ScramCredentials credentials)
    {
        var attributes = SplitAttributes(clientFinal);
        if (attributes is not [['c', '=', .. var binding], ['r', '=', .. var nonce], .., ['p', '=', .. var proof]])
        {
            return null;
        }

        if (nonce != _nonce || binding != Convert.ToBase64String(Encoding.ASCII.GetBytes(_gs2Header)))
        {
            return null;
        }

        if (!Base64.IsValid(proof, out var proofLength) || proofLength != SHA256.HashSizeInBytes)
        {
            return null;
        }

        var authMessage = Encoding.UTF8.GetBytes(
            $"{_clientFirstBare},{_serverFirst},{string.Join(',', attributes[..^1])}");
        if (!credentials.VerifyProof(authMessage, Convert.FromBase64String(proof)))
        {
            return null;
        }

        return Encoding.UTF8.GetBytes($"v={Convert.ToBase64String(credentials.ComputeServerSignature(authMessage))}");
    }

    private static string[] SplitAttributes(ReadOnlySpan<byte> message) =>
        message.Length <= MaxMessageBytes ? Encoding.UTF8.GetString(message).Split(',') : [];
}

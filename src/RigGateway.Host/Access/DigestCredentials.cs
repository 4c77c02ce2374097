using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Net.Http.Headers;

namespace RigGateway.Host.Access;

/// <summary>The parameters of <c>Authorization: Digest</c>, with SHA-256 and <c>qop=auth</c> (RFC 7616).</summary>
internal sealed record DigestCredentials(
    string UserName, string Realm, string Nonce, uint NonceCount, string ClientNonce, string Response)
{
    /// <summary>Returns null if <paramref name="parameters"/> are malformed, or one is missing.</summary>
    public static DigestCredentials? Parse(string parameters)
    {
        if (!NameValueHeaderValue.TryParseStrictList([parameters], out var fields))
        {
            return null;
        }

        string? GetField(string name) => NameValueHeaderValue.Find(fields, name)?.GetUnescapedValue().Value;

        return (GetField("username"), GetField("realm"), GetField("nonce"), GetField("cnonce"), GetField("response"))
            is ({ } userName, { } realm, { } nonce, { } clientNonce, { } response)
            && uint.TryParse(GetField("nc"), NumberStyles.AllowHexSpecifier, null, out var count)
                ? new(userName, realm, nonce, count, clientNonce, response)
                : null;
    }

    /// <summary>Whether the response was computed from this password, for this method and request target.</summary>
    public bool VerifyResponse(string password, string method, string target)
    {
        var (secretHash, requestHash) =
            (ComputeHash($"{UserName}:{Realm}:{password}"), ComputeHash($"{method}:{target}"));
        var expected = ComputeHash($"{secretHash}:{Nonce}:{NonceCount:x8}:{ClientNonce}:auth:{requestHash}");
        return CryptographicOperations.FixedTimeEquals(
            Encoding.ASCII.GetBytes(expected), Encoding.ASCII.GetBytes(Response));
    }

    private static string ComputeHash(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}

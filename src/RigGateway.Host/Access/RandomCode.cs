using System.Security.Cryptography;

namespace RigGateway.Host.Access;

/// <summary>A random secret to copy from a projector, in which no letter or digit looks like another.</summary>
internal static class RandomCode
{
    /// <param name="length">Each character holds nearly five bits.</param>
    public static string GenerateCode(int length) =>
        RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", length);
}

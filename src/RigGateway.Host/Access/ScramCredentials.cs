using System.Security.Cryptography;

namespace RigGateway.Host.Access;

internal sealed class ScramCredentials
{
    public const int IterationCount = 4096;

    private readonly byte[] _storedKey;
    private readonly byte[] _serverKey;

    public ScramCredentials(string password, byte[] salt)
    {
        var saltedPassword = Rfc2898DeriveBytes.Pbkdf2(
            password, salt, IterationCount, HashAlgorithmName.SHA256, SHA256.HashSizeInBytes);
        _storedKey = SHA256.HashData(HMACSHA256.HashData(saltedPassword, "Client Key"u8));
        _serverKey = HMACSHA256.HashData(saltedPassword, "Server Key"u8);
    }

    public bool VerifyProof(byte[] authMessage, byte[] proof)
    {
        var clientSignature = HMACSHA256.HashData(_storedKey, authMessage);
        byte[] clientKey = [.. proof.Zip(clientSignature, (left, right) => (byte)(left ^ right))];
        return CryptographicOperations.FixedTimeEquals(SHA256.HashData(clientKey), _storedKey);
    }

    public byte[] ComputeServerSignature(byte[] authMessage) => HMACSHA256.HashData(_serverKey, authMessage);
}

using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace BciPortal.Server;

/// <summary>Tokens are shown once and stored hashed. They are random, so a fast hash is enough.</summary>
internal static class Secrets
{
    public static string NewToken() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    public static string Hash(string token) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));
}

using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;

namespace BciPortal.Testing;

/// <summary>A phone's authenticator app (RFC 6238). The portal takes a code once, so each call gives a later one.</summary>
public sealed class Authenticator(string base32Key)
{
    private long _step;

    /// <summary>The portal accepts the present step and two after it, so this serves three times in a row.</summary>
    public string NextCode()
    {
        var bits = string.Concat(base32Key.Where(char.IsAsciiLetterOrDigit).Select(letter => "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".IndexOf(letter).ToString("B5", CultureInfo.InvariantCulture)));
        var counter = new byte[8];
        BinaryPrimitives.WriteInt64BigEndian(counter, _step = Math.Max(_step + 1, DateTimeOffset.UtcNow.ToUnixTimeSeconds() / 30));
        var hash = CryptographicOperations.HmacData(HashAlgorithmName.SHA1, bits.Chunk(8).Select(octet => Convert.ToByte(new string(octet), 2)).ToArray(), counter);
        return ((BinaryPrimitives.ReadInt32BigEndian(hash.AsSpan(hash[^1] & 15)) & int.MaxValue) % 1_000_000).ToString("D6", CultureInfo.InvariantCulture);
    }
}

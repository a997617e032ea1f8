using System.Security.Cryptography;
using System.Text;

namespace BciPortal.Server;

/// <summary>An id that every node computes alike, so that a row with it is made only once.</summary>
internal static class DerivedId
{
    public static Guid Of(string name) => new(SHA256.HashData(Encoding.UTF8.GetBytes(name)).AsSpan(0, 16));
}

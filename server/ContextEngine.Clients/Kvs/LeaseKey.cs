using System.Text;
using ContextEngine.Runtime.Stores;

namespace ContextEngine.Clients;

/// <summary>
/// Names the key that contains an entry's leases. It starts with the entry's key, so that a key-prefix ACL allows it, and it has the same
/// hash slot, so that one script can use both on a cluster. A hash tag cannot give both, so the last four letters are chosen instead.
/// </summary>
/// <remarks>The name is a stored format: instances of different versions must agree on it.</remarks>
internal static class LeaseKey
{
    private const int Slots = 16_384;
    private const int SuffixLength = 4;
    private const string Alphabet = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

    private static readonly ushort[] CrcTable = [.. Enumerable.Range(0, 256).Select(CrcOfByte)];

    // For each slot, the first suffix that hashes to it.
    private static readonly char[] Suffixes = FindSuffixes();

    public static string Of(string key)
    {
        // If the key has a hash tag, that decides the slot and any suffix will do. Otherwise the whole key is hashed, and CRC16 is
        // linear: the hash of the prefix followed by zeros, XOR the hash of the suffix, is the hash of both.
        var ofKey = Crc(0, Encoding.UTF8.GetBytes(key));
        var ofPrefix = Crc(ofKey, Encoding.UTF8.GetBytes(KvsKeys.LeaseInfix));
        var slot = (ofKey ^ Crc(ofPrefix, stackalloc byte[SuffixLength])) % Slots;
        return string.Concat(key, KvsKeys.LeaseInfix, Suffixes.AsSpan(slot * SuffixLength, SuffixLength));
    }

    private static char[] FindSuffixes()
    {
        var suffixes = new char[Slots * SuffixLength];
        Span<byte> suffix = stackalloc byte[SuffixLength];
        for (int number = 0, missing = Slots; missing > 0; number++)
        {
            for (int i = 0, rest = number; i < SuffixLength; i++, rest /= Alphabet.Length)
                suffix[i] = (byte)Alphabet[rest % Alphabet.Length];
            var place = suffixes.AsSpan(Crc(0, suffix) % Slots * SuffixLength, SuffixLength);
            if (place[0] != '\0')
                continue;
            Encoding.ASCII.GetChars(suffix, place);
            missing--;
        }
        return suffixes;
    }

    // CRC-16/XMODEM, which the Redis Cluster specification uses for hash slots.
    private static int Crc(int crc, ReadOnlySpan<byte> bytes)
    {
        foreach (var next in bytes)
            crc = ((crc << 8) & 0xFFFF) ^ CrcTable[(crc >> 8) ^ next];
        return crc;
    }

    private static ushort CrcOfByte(int value)
    {
        var crc = value << 8;
        for (var bit = 0; bit < 8; bit++)
            crc = (crc & 0x8000) == 0 ? crc << 1 : (crc << 1) ^ 0x1021;
        return (ushort)crc;
    }
}

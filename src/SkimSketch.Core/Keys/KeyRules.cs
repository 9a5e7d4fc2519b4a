namespace SkimSketch.Keys;

/// <summary>Everything that decides a key's fingerprint.</summary>
/// <param name="Seed">The seed of the fingerprint hash.</param>
/// <param name="CaseSensitive">Whether case tells keys apart.</param>
/// <param name="Type">How each part of the key is compared.</param>
/// <param name="DomainBits">When not zero, keys are integers of this many bits and stand for themselves.</param>
internal sealed record KeyRules(long Seed, bool CaseSensitive, KeyType Type, int DomainBits = 0);

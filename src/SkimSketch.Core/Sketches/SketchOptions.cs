using SkimSketch.Keys;
using SkimSketch.Sketches.Hashing;
using SkimSketch.Sketches.Published;

namespace SkimSketch;

/// <summary>The settings of a new sketch.</summary>
public sealed record SketchOptions
{
    internal const long LeastMemory = 16 << 10;
    internal const long MostMemory = 1 << 30;
    internal const long DefaultMemory = 4 << 20;

    private const int DefaultDepth = 5;
    private const int DefaultAgmsWidth = 256;

    private readonly long? _memory;

    /// <summary>The structure of the sketch.</summary>
    public SketchAlgorithm Algorithm { get; init; }

    /// <summary>The budget in bytes, from 16 KB to 1 GB; 4 MB unless set. Key names are kept outside it.</summary>
    public long Memory
    {
        get => _memory ?? DefaultMemory;
        init => _memory = value;
    }

    /// <summary>The seed of all hashing. Only sketches of one seed fit together.</summary>
    public long Seed { get; init; } = 0x536B696D;

    /// <summary>Whether case tells keys apart.</summary>
    public bool CaseSensitive { get; init; }

    /// <summary>How keys are compared.</summary>
    public KeyType KeyType { get; init; }

    /// <summary>Whether to keep no key's text.</summary>
    public bool NoKeyNames { get; init; }

    /// <summary>The method's s1, for Dyadic and Agms. Overrides <see cref="Memory"/>.</summary>
    public int? Width { get; init; }

    /// <summary>The method's s2, for Dyadic and Agms.</summary>
    public int? Depth { get; init; }

    /// <summary>For Dyadic: keys are whole numbers below 2 to this power. Null allows any key.</summary>
    public int? DomainBits { get; init; }

    internal bool HasMemory => _memory is not null;

    internal KeyRules KeyRules => new(Seed, CaseSensitive, KeyType, DomainBits ?? 0);

    /// <summary>Sizes an Agms sketch for a relative error of at most ε with probability 1 − δ.</summary>
    /// <param name="epsilon">The wanted relative error ε.</param>
    /// <param name="delta">The accepted probability δ of a larger one.</param>
    /// <param name="leftSelfJoin">The self-join size of the left stream, or more.</param>
    /// <param name="rightSelfJoin">The self-join size of the right stream, or more.</param>
    /// <param name="joinSize">The size of the join, or less.</param>
    public static SketchOptions ForAgms(double epsilon, double delta, double leftSelfJoin, double rightSelfJoin, double joinSize)
    {
        // An atomic estimate has variance at most 2·F2·G2, so by Chebyshev a mean of s1 misses by εJ with probability 1/8.
        double width = 16 * leftSelfJoin * rightSelfJoin / Numbers.Square(epsilon * joinSize);
        return Sized(new SketchOptions { Algorithm = SketchAlgorithm.Agms }, width, epsilon, delta, logEvents: 0);
    }

    /// <summary>Sizes a Dyadic sketch for a relative error of at most ε with probability 1 − δ.</summary>
    /// <param name="epsilon">The wanted relative error ε.</param>
    /// <param name="delta">The accepted probability δ of a larger one.</param>
    /// <param name="rows">The rows in the longer stream, or more.</param>
    /// <param name="joinSize">The size of the join, or less.</param>
    /// <param name="domainBits">The bits of the integer domain, or null for any key.</param>
    public static SketchOptions ForDyadic(double epsilon, double delta, double rows, double joinSize, int? domainBits = null)
    {
        // Skimming leaves self-joins of at most 2n²/s1, so the bound above becomes s1 = 8n²/(εJ): the root of Agms's worst
        // case.
        // Every one of the m values in the domain must be judged rightly, hence s2 = O(log(m/δ)). From about 31 bits
        // that is more tables than a sketch can have. A misjudged value then adds noise, but no bias: see SkimmedStream.
        var options = new SketchOptions { Algorithm = SketchAlgorithm.Dyadic, DomainBits = domainBits };
        return Sized(options, 8 * rows * rows / (epsilon * joinSize), epsilon, delta, (domainBits ?? 64) * Math.Log(2));
    }

    /// <summary>Checks the options, and fills in the width and depth of a published algorithm.</summary>
    internal SketchOptions Resolve()
    {
        if (Memory is < LeastMemory or > MostMemory)
        {
            throw new SketchException(
                SketchError.MemoryOutOfRange,
                $"-Memory is {Display.Bytes(Memory)} but must be from 16KB to 1GB. Write it with a unit, such as 4MB."
            );
        }

        Require(Algorithm is >= SketchAlgorithm.Hybrid and <= SketchAlgorithm.Agms, "-Algorithm must be Hybrid, Dyadic or Agms.");
        Require(
            KeyType is >= KeyType.Text and <= KeyType.MacAddress,
            "-KeyType must be Text, Number, Date, Guid, IPAddress or MacAddress."
        );
        Require(
            DomainBits is null || Algorithm == SketchAlgorithm.Dyadic,
            $"-DomainBits does not apply to {Algorithm}. Add -Algorithm Dyadic, or leave it out."
        );
        Require(DomainBits is null or (>= 1 and <= 64), $"-DomainBits is {DomainBits} but must be from 1 to 64.");
        Require(
            DomainBits is null || KeyType <= KeyType.Number,
            $"-DomainBits makes keys whole numbers, so it cannot go with -KeyType {KeyType}."
        );
        if (Algorithm == SketchAlgorithm.Hybrid)
        {
            Require(
                Width is null && Depth is null,
                "-Width and -Depth apply to -Algorithm Dyadic and Agms. Size a Hybrid sketch with -Memory."
            );
            return this with { Memory = Memory };
        }

        int depth = Depth ?? DefaultDepth;
        Require(depth is >= 1 and <= RowHashes.MostRows, $"-Depth is {depth} but must be from 1 to {RowHashes.MostRows}.");
        int width = Width ?? (Algorithm == SketchAlgorithm.Agms && _memory is null ? DefaultAgmsWidth : WidthWithinMemory(depth));
        Require(width >= 1, $"-Width is {width} but must be at least 1.");
        long bytes = GridBytes(width, depth);
        Require(
            bytes <= MostMemory,
            $"-Width {width} and -Depth {depth} need {Display.Number(bytes)} bytes, more than 1GB. Lower one of them."
        );
        return this with { Width = width, Depth = depth, Memory = Math.Max(LeastMemory, bytes) };
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw SketchException.InvalidOption(message);
        }
    }

    private static SketchOptions Sized(SketchOptions options, double width, double epsilon, double delta, double logEvents)
    {
        Require(epsilon > 0 && delta is > 0 and < 1, "The error must be above 0, and the probability between 0 and 1.");
        Require(width is > 0 and <= int.MaxValue, "The sizes must be positive, and the error within reach of a sketch of 1GB.");

        // The median fails when half the rows do; at 1/8 each, Chernoff bounds that by (7/16)^(s2/2).
        double depth = 2 * (logEvents - Math.Log(delta)) / Math.Log(16.0 / 7);
        return (
            options with
            {
                Width = (int)Math.Ceiling(width),
                Depth = Math.Min((int)Math.Ceiling(depth) | 1, RowHashes.MostRows - 1),
            }
        ).Resolve();
    }

    // A Hybrid sketch re-divides its memory when values arrive. These cannot, so the budget is for counts.
    private int WidthWithinMemory(int depth)
    {
        int width = (int)(Memory / (depth * sizeof(long)));
        while (width > 1 && GridBytes(width, depth) > Memory)
        {
            width -= Math.Max(1, width / 64);
        }

        return width;
    }

    private long GridBytes(int width, int depth) =>
        Algorithm == SketchAlgorithm.Dyadic
            ? (long)width * depth * sizeof(long) * DyadicSketch.LevelCount(DomainBits ?? 64, width)
            : ((long)width * depth * sizeof(long)) + (((long)width * depth / FourWiseSigns.Families) + 1) * 4 * sizeof(ulong);
}

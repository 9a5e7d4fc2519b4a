using SkimSketch.Sketches;
using SkimSketch.Sketches.Counters;
using SkimSketch.Sources.Resuming;
using static SkimSketch.Storage.ByteReader;

namespace SkimSketch.Storage;

/// <summary>
/// One sketch, in any format version. docs/format.md has the types.
/// <code>
/// options   algorithm, memory, seed, case-sensitive, key type, no key names, width, depth, domain bits
/// identity  has name, [name], properties, key parts, has values
/// group     from version 2: columns, and if there are any: interval in seconds, parts
/// totals    keyed tally, null tally, skipped, [2: filtered], mass, has removals, least value, greatest value
/// against   present, [table]
/// names     unless no key names: count bar, slice bar, (fingerprint, text)*; from version 2 a second such list
/// ledger    see LedgerFormat
/// synopsis  see SynopsisFormat
/// </code>
/// </summary>
internal static class StateFormat
{
    public static void Write(ByteWriter writer, SketchState state, LedgerFormat ledgers)
    {
        Write(writer, state.Options);
        writer.Flag(state.Name is not null);
        if (state.Name is not null)
        {
            writer.Text(state.Name);
        }

        writer.List(state.Property, writer.Text);
        writer.Count(state.KeyParts);
        writer.Flag(state.HasValues);
        Write(writer, state.Group);
        Write(writer, state.Totals);
        writer.Flag(state.Against is not null);
        if (state.Against is not null)
        {
            SynopsisFormat.WriteTable(writer, state.Against, state.HasValues);
        }

        if (state.Names is not null)
        {
            Write(writer, state.Names, state.Exact);
        }

        ledgers.Write(writer, state.Ledger);
        SynopsisFormat.Write(writer, state.Synopsis, state.HasValues);
    }

    public static SketchState Read(ByteReader reader, LedgerFormat ledgers)
    {
        SketchOptions options = ReadOptions(reader);
        string? name = reader.Flag() ? reader.Text() : null;
        string[] property = reader.List(1, reader.Text);
        int keyParts = (int)reader.Count(ushort.MaxValue, "number of key parts");
        bool hasValues = reader.Flag();
        GroupName? group = reader.Version >= 2 ? ReadGroup(reader, options) : null;
        StreamTotals totals = ReadTotals(reader, hasValues);
        KeyTable? against = reader.Flag() ? SynopsisFormat.ReadTable(reader, hasValues) : null;
        KeyNames? names = options.NoKeyNames ? null : ReadNames(reader);
        ReadLedger ledger = ledgers.Read(reader);
        Require(against is null || options.Algorithm == SketchAlgorithm.Hybrid, "combination of settings");
        return new SketchState(options, SynopsisFormat.Read(reader, options, hasValues))
        {
            Name = name,
            Property = property,
            KeyParts = keyParts,
            HasValues = hasValues,
            Group = group,
            Totals = totals,
            Against = against,
            Names = names,
            Ledger = ledger,
        };
    }

    private static void Write(ByteWriter writer, SketchOptions options)
    {
        writer.Count((int)options.Algorithm);
        writer.Count(options.Memory);
        writer.Fixed64((ulong)options.Seed);
        writer.Flag(options.CaseSensitive);
        writer.Count((int)options.KeyType);
        writer.Flag(options.NoKeyNames);
        writer.Count(options.Width ?? 0);
        writer.Count(options.Depth ?? 0);
        writer.Count(options.DomainBits ?? 0);
    }

    private static SketchOptions ReadOptions(ByteReader reader)
    {
        var options = new SketchOptions
        {
            Algorithm = (SketchAlgorithm)reader.Count((int)SketchAlgorithm.Agms, "algorithm"),
            Memory = reader.Count(),
            Seed = (long)reader.Fixed64(),
            CaseSensitive = reader.Flag(),
            KeyType = (KeyType)reader.Count((int)KeyType.MacAddress, "key type"),
            NoKeyNames = reader.Flag(),
            Width = Optional(),
            Depth = Optional(),
            DomainBits = Optional(),
        };
        bool isValid;
        try
        {
            isValid = options.Resolve() == options;
        }
        catch (SketchException)
        {
            isValid = false;
        }

        Require(isValid, "combination of settings");
        return options;

        int? Optional() => (int)reader.Count(int.MaxValue, "size") is var size and > 0 ? size : null;
    }

    private static void Write(ByteWriter writer, GroupName? group)
    {
        writer.List(group?.By.Fields ?? [], writer.Text);
        if (group is not null)
        {
            writer.Count((group.By.Interval?.Ticks ?? 0) / TimeSpan.TicksPerSecond);
            writer.List(group.Parts, writer.Text);
        }
    }

    private static GroupName? ReadGroup(ByteReader reader, SketchOptions options)
    {
        string[] fields = reader.List(1, reader.Text);
        if (fields.Length == 0)
        {
            return null;
        }

        long seconds = reader.Count(Grouping.LongestInterval.Ticks / TimeSpan.TicksPerSecond, "interval");
        string[] parts = reader.List(1, reader.Text);
        Require(parts.Length > 0 && parts.Length <= fields.Length, "group");
        TimeSpan? interval = seconds == 0 ? null : new TimeSpan(seconds * TimeSpan.TicksPerSecond);
        return new GroupName(Grouping.Of(fields, interval)!, parts, options.CaseSensitive);
    }

    private static void Write(ByteWriter writer, StreamTotals totals)
    {
        SynopsisFormat.WriteTally(writer, totals.Keyed, hasValues: true);
        SynopsisFormat.WriteTally(writer, totals.Nulls, hasValues: true);
        writer.Count(totals.Skipped);
        writer.Count(totals.Filtered);
        writer.Count(totals.Mass);
        writer.Flag(totals.HasRemovals);
        writer.Real(totals.LeastValue);
        writer.Real(totals.GreatestValue);
    }

    private static StreamTotals ReadTotals(ByteReader reader, bool hasValues)
    {
        var totals = new StreamTotals
        {
            Keyed = SynopsisFormat.ReadTally(reader, hasValues: true),
            Nulls = SynopsisFormat.ReadTally(reader, hasValues: true),
            Skipped = reader.Count(),
            Filtered = reader.Version >= 2 ? reader.Count() : 0,
            Mass = reader.Count(),
            HasRemovals = reader.Flag(),
            LeastValue = reader.Real(double.PositiveInfinity),
            GreatestValue = reader.Real(double.PositiveInfinity),
        };
        Require(Bits.Magnitude(totals.Keyed.Count) <= totals.Mass && (hasValues || totals.Keyed.Valued == 0), "total");
        return totals;
    }

    private static void Write(ByteWriter writer, KeyNames names, KeyTable? keys)
    {
        writer.Count(names.CountBar);
        writer.Fixed64(names.SliceBar);
        writer.List(names.Entries.ToList(), WriteEntry);
        writer.List(names.Rest?.Entries.Where(entry => keys?.TryGet(entry.Key, out _) == true).ToList() ?? [], WriteEntry);

        void WriteEntry((ulong Key, string Name) entry)
        {
            writer.Fixed64(entry.Key);
            writer.Text(entry.Name);
        }
    }

    private static KeyNames ReadNames(ByteReader reader)
    {
        var names = new KeyNames(reader.Count(), reader.Fixed64());
        for (long count = reader.Count(KeyNames.Capacity, "number of names"); count > 0; count--)
        {
            (ulong key, string name) = (reader.Fixed64(), reader.Text());
            Require(name.Length <= KeyNames.MostCharacters, "name");
            names.Put(key, name);
        }

        for (long count = reader.Version < 2 ? 0 : reader.Count(); count > 0; count--)
        {
            ulong key = reader.Fixed64();
            string name = reader.Text();
            Require(name.Length <= KeyNames.MostCharacters, "name");
            (names.Rest ??= new NameLog()).Add(key, System.Text.Encoding.UTF8.GetBytes(name));
        }

        return names;
    }
}

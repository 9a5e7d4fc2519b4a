using System.Globalization;
using System.Text;
using SkimSketch.Keys;
using SkimSketch.Rows;
using SkimSketch.Sources;

namespace SkimSketch.Tests.Rows;

public class PlainKeyTests
{
    [Theory]
    [InlineData(KeyType.Text, "@AZ[`az{~09_", 1, "")]
    [InlineData(KeyType.Text, "@AZ[`az{~09_", 3, "")]
    [InlineData(KeyType.Text, "abcdefghijklmnopqrstuvwxyzABC \t\u00C9\u212A", 2, "")]
    [InlineData(KeyType.Number, "0000123456789.-", 1, "")]
    [InlineData(KeyType.Number, "0000123456789012345678901234567890.-+e/: ", 2, "")]
    [InlineData(KeyType.Number, "0000123456789.,-", 1, "de-DE")]
    public void A_column_has_the_keys_that_its_rows_have_one_by_one(KeyType type, string alphabet, int parts, string culture)
    {
        var random = new Random(parts + alphabet.Length);
        for (int trial = 0; trial < 6; trial++)
        {
            var rules = new SketchOptions { KeyType = type, CaseSensitive = trial % 2 == 0, Seed = random.NextInt64() }.KeyRules;
            string[] fields = [.. Enumerable.Range(0, parts).Select(part => $"c{part}")];
            var spec = new RowSpec
            {
                Keys = [new KeySpec(fields, rules)],
                Culture = new CultureInfo(culture),
                NullValues = trial < 4 ? [] : ["a", "0", "\u212A"],
            };
            RowBatch batch = Fill(spec, parts, () => new string(random.GetItems(alphabet.AsSpan(), NextLength())));
            int[] rows = [.. Enumerable.Range(0, batch.Count).Where(_ => random.Next(10) > 0)];

            var reader = new KeyReader(batch, spec, rules, pattern: null);
            var whole = new KeyColumn(batch, fields);
            var each = new KeyColumn(batch, fields);
            reader.Read(whole, rows);
            reader.ReadEach(each, rows);
            Assert.Equal(Contents(each), Contents(whole));
            Assert.Equal(each.EmptyRows, whole.EmptyRows);
            Assert.Equal(each.SkippedRows, whole.SkippedRows);

            var plain = new PlainKeys(batch, rules, new NumberText(spec.Culture), new NullValues([], false));
            Assert.InRange(plain.Of(whole.Slots, rows).Count(PlainKeys.None), 1, rows.Length - 50);
        }

        int NextLength() => random.Next(random.Next(10) switch { 0 => 300, < 4 => 40, _ => 10 });
    }

    // The first part of each key is in a block that has no padding, and the others are in the batch's own text.
    private static RowBatch Fill(RowSpec spec, int parts, Func<string> next)
    {
        byte[][] firsts = [.. Enumerable.Range(0, 1500).Select(_ => Encoding.UTF8.GetBytes(next()))];
        byte[] block = [.. firsts.SelectMany(text => text)];
        var batch = new RowBatch(spec.Wanted, default);
        batch.Begin(block, block.Length);
        int start = 0;
        foreach (byte[] first in firsts)
        {
            batch.AddSource(0, start, first.Length);
            for (int part = 1; part < parts; part++)
            {
                batch.AddText(part, next());
            }

            batch.EndRow(batch.Count);
            start += first.Length;
        }

        return batch;
    }

    private static (ulong, int, string)[] Contents(KeyColumn column) =>
        [
            .. Enumerable
                .Range(0, column.Batch.Count)
                .Select(i => (column.Batch.Keys[i], column.Batch.SourceRowOf(i), column.Batch.NameOf(i))),
        ];
}

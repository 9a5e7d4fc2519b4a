using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using SkimSketch.Sources.Unpacking;
using static SkimSketch.Tests.Sources.Packed;

namespace SkimSketch.Tests.Sources;

public class ArchiveTests
{
    private static readonly byte[] Csv = Fixture("rows.csv");

    public static TheoryData<string> Streams => ["rows.csv.gz", "rows.csv.zst", "rows.csv.bz2", "rows.csv.xz", "crc32.xz", "sha256.xz"];

    public static TheoryData<string> Containers => ["rows.zip", "rows.xlsx", "rows.parquet"];

    [Theory]
    [MemberData(nameof(Streams))]
    [MemberData(nameof(Containers))]
    public void The_same_table_gives_the_same_sketches(string name) => Assert.Equal(Columns(Csv), Columns(Fixture(name)));

    [Theory]
    [MemberData(nameof(Streams))]
    public void Frames_follow_each_other_with_or_without_padding(string name)
    {
        byte[] one = Fixture(name);
        Assert.Equal([.. Csv, .. Csv, .. Csv], Unpack([.. one, .. one, .. new byte[512], .. one, .. new byte[70_001]]));
        Support.Refused(SketchError.MalformedFile, () => Unpack([.. one, .. "appended text\n"u8]));
    }

    [Theory]
    [MemberData(nameof(Streams))]
    public void Every_truncation_is_noticed_and_no_changed_byte_changes_the_text(string name)
    {
        byte[] one = Fixture(name);
        for (int at = 0; at < one.Length; at++)
        {
            if (at > 0)
            {
                Support.Refused(SketchError.MalformedFile, () => Unpack([.. one, .. one[..at]]));
            }

            byte[] changed = [.. one, .. one];
            changed[one.Length + at] ^= (byte)(1 << (at % 8));
            RightOrRefused<byte>([.. Csv, .. Csv], () => Unpack(changed));
        }
    }

    [Theory]
    [MemberData(nameof(Containers))]
    public void A_damaged_container_is_read_rightly_or_refused(string name)
    {
        byte[] whole = Fixture(name);
        var random = new Random(7);
        string expected = Counts(Read(whole, Users));
        int refused = 0;
        for (int trial = 0; trial < 100; trial++)
        {
            Assert.Contains("truncated", Refusal(SketchError.MalformedFile, whole[..random.Next(5, whole.Length)]));

            byte[] changed = [.. whole];
            changed[random.Next(5, whole.Length)] ^= (byte)(1 << random.Next(8));
            refused += RightOrRefused([expected], () => [Counts(Read(changed, Users))]) ? 0 : 1;
        }

        Assert.InRange(refused, 10, 99);

        static Table Users(Table table) => table with { Key = ["User"], Options = Support.Tiny };
    }

    [Fact]
    public void A_gzip_header_may_have_every_field_and_its_checksum_is_checked()
    {
        byte[] header = [0x1F, 0x8B, 8, 0x1E, 0, 0, 0, 0, 0, 3, 2, 0, 0, 1, .. "name\0comment\0"u8];
        byte[] file = [.. header, .. Crc32.Hash(header)[..2], .. Fixture("rows.csv.gz")[10..]];
        Assert.Equal(Csv, Unpack(file));

        file[15]++;
        Support.Refused(SketchError.MalformedFile, () => Unpack(file));
    }

    [Fact]
    public void Gzip_members_may_end_anywhere_in_a_read()
    {
        var random = new Random(3);
        MemoryStream packed = new(), plain = new();
        for (int member = 0; member < 600; member++)
        {
            byte[] text = new byte[member % 2 == 0 ? 8000 + (member / 2) : random.Next(1, 30)];
            random.NextBytes(text);
            plain.Write(text);
            using var packer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true);
            packer.Write(text);
        }

        Assert.True(plain.ToArray().SequenceEqual(Unpack(packed.ToArray())));
    }

    [Theory]
    [InlineData("BZh91\nx\n")]
    [InlineData("PAR1234\nx\n")]
    public void Text_may_start_with_the_letters_of_a_format(string text) =>
        Assert.Equal(2, Read(Encoding.UTF8.GetBytes(text), table => table).Count);

    [Theory]
    [MemberData(nameof(Streams))]
    [MemberData(nameof(Containers))]
    public void Nested_archives_are_refused(string name)
    {
        Assert.Contains("inner': This is", Refusal(SketchError.UnsupportedFile, Zip(("first.csv", Csv), ("inner", Fixture(name)))));
        Assert.Contains("nested", Refusal(SketchError.UnsupportedFile, new ZstdSharp.Compressor().Wrap(Fixture(name)).ToArray()));
    }

    [Theory]
    [InlineData("password.zip", SketchError.UnsupportedFile, "password")]
    [InlineData("window.zst", SketchError.LimitExceeded, "128MB")]
    public void What_cannot_be_unpacked_is_not_called_damaged(string name, SketchError error, string reason) =>
        Assert.Contains(reason, Refusal(error, Fixture(name)));

    [Theory]
    [InlineData(null, "a=1 b=1 c=1")]
    [InlineData("*.CSV", "a=1 b=1")]
    [InlineData("b.csv", "b=1")]
    [InlineData(@"old\*", "b=1")]
    [InlineData("c[1].json", "c=1")]
    public void Entry_chooses_members_and_each_has_its_own_format(string? entry, string expected)
    {
        byte[] zip = Zip(
            ("a.csv", "k,v\na,1"),
            ("old/", ""),
            ("old/b.csv", "v;k\n2;b\n"),
            ("empty.csv", ""),
            ("__MACOSX/._a.csv", "\0\u0005\u0016\u0007"),
            ("c[1].json", """{"k":"c"}""")
        );
        Assert.Equal(expected, Counts(Read(zip, table => table with { Key = ["k"], Entry = entry })));
    }

    [Fact]
    public void Errors_name_the_member_and_the_way_out()
    {
        byte[] zip = Zip(("a.csv", "k,v\na,1\n"), ("readme.txt", "See a.csv\n"));
        Assert.Matches("readme.txt': No row has.*-Entry", Refusal(SketchError.PropertyNotFound, zip, "k"));

        SketchException none = Support.Refused(SketchError.FileNotFound, () => Read(zip, table => table with { Entry = "*.log" }));
        Assert.Contains("'a.csv', 'readme.txt'", none.Message);
    }

    [Fact]
    public void Memory_does_not_grow_with_what_an_archive_expands_to()
    {
        const int Rows = 100_000;
        byte[] row = Encoding.UTF8.GetBytes($"a,{new string('a', 1000)}\n");
        var text = new MemoryStream();
        text.Write("k,v\n"u8);
        for (int i = 0; i < Rows; i++)
        {
            text.Write(row);
        }

        foreach (byte[] archive in new[] { Zip(("big.csv", text.ToArray())), new ZstdSharp.Compressor().Wrap(text.ToArray()).ToArray() })
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            Assert.Equal(Rows, Read(archive, table => table with { Key = ["k"] }).Count);
            Assert.InRange(GC.GetTotalAllocatedBytes(precise: true) - before, 0, text.Length / 4);
        }
    }

    private static byte[] Unpack(byte[] packed)
    {
        Stream stream = new MemoryStream(packed);
        using Stream unpacked = Packing.Of(ref stream).Unpack(stream);
        var text = new MemoryStream();
        unpacked.CopyTo(text, 700);
        return text.ToArray();
    }

    private static bool RightOrRefused<T>(T[] expected, Func<T[]> read)
    {
        try
        {
            Assert.Equal(expected, read());
            return true;
        }
        catch (SketchException)
        {
            return false;
        }
    }
}

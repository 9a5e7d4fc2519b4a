using DuckDB.NET.Data;
using static SkimSketch.Tests.Sources.Packed;

namespace SkimSketch.Tests.Sources;

public class ParquetTests
{
    [Theory]
    [InlineData("-5::tinyint", "-5")]
    [InlineData("255::utinyint", "255")]
    [InlineData("4294967295::uinteger", "4294967295")]
    [InlineData("18446744073709551615::ubigint", "18446744073709551615")]
    [InlineData("1.1::float", "1.1")]
    [InlineData("1e21::double", "1000000000000000000000")]
    [InlineData("-0.05::decimal(4,3)", "-0.05")]
    [InlineData("1200::decimal(18,2)", "1200")]
    [InlineData("'-1234567890123456789012345678901234.5'::decimal(38,4)", "-1234567890123456789012345678901234.5")]
    [InlineData("true", "True")]
    [InlineData("date '1969-03-04'", "1969-03-04")]
    [InlineData("time '09:30:00.25'", "09:30:00.25")]
    [InlineData("timestamp '1969-12-31 23:59:59.25'", "1969-12-31T23:59:59.25")]
    [InlineData("timestamp_ms '2026-03-04 09:30:00'", "2026-03-04T09:30:00")]
    [InlineData("timestamp_ns '2026-03-04 09:30:00.000000001'", "2026-03-04T09:30:00.000000001")]
    [InlineData("timestamptz '2026-03-04 09:30:00+01'", "2026-03-04T08:30:00Z")]
    [InlineData("uuid '00112233-4455-6677-8899-aabbccddeeff'", "00112233-4455-6677-8899-aabbccddeeff")]
    [InlineData(@"'\x00\xAB\xFF'::blob", "00ABFF")]
    [InlineData("'b'::enum('a', 'b')", "b")]
    public void A_value_has_the_text_that_an_object_would(string value, string key) =>
        Assert.Equal([$"k: {key}=1 (1 empty)"], Columns(Parquet($"select {value} k union all select null")));

    [Fact]
    public void Records_have_dotted_names_and_lists_are_their_elements() =>
        Assert.Equal(
            ["tags: a=2 b=1 (2 empty)", "who.name: ann=2 (2 empty)", "m.key: x=1 (3 empty)", "m.value: 1=1 (3 empty)"],
            Columns(
                Parquet(
                    "from (values (['a', 'b'], {name: 'ann'}, map {'x': 1}), ([], {name: null}, null), (null, null, null), "
                        + "(['a'], {name: 'ann'}, null)) t(tags, who, m)"
                )
            )
        );

    [Theory]
    [InlineData("compression snappy")]
    [InlineData("compression zstd, parquet_version v2")]
    [InlineData("compression gzip")]
    [InlineData("compression lz4_raw")]
    [InlineData("compression brotli")]
    public void Row_groups_give_the_sketches_of_the_same_rows_in_csv(string options)
    {
        const string Rows = "select i % 977 id, if(i % 7 = 0, null, 'u' || (i * i % 1999)) who from range(9000) t(i)";
        Assert.Equal(Columns(Copy(Rows, "format csv")), Columns(Copy(Rows, $"format parquet, row_group_size 2048, {options}")));
    }

    [Fact]
    public void Only_wanted_columns_are_read_and_those_that_would_be_misread_are_refused()
    {
        byte[] file = Fixture("version2.parquet");
        Assert.Equal("1=1 2=1", Counts(Read(file, table => table with { Key = ["Id"] })));
        Assert.Contains("booleans", Refusal(SketchError.UnsupportedFile, file, "Flag"));
        Assert.Contains("lists", Refusal(SketchError.UnsupportedFile, file, "Tags"));
    }

    [Fact]
    public void Text_that_is_marked_as_bytes_warns()
    {
        List<string> warnings = [];
        Read(Fixture("version2.parquet"), table => table with { Key = ["Raw"] }, warnings);
        Assert.Contains("in hex, yet it holds 'ann'", Assert.Single(warnings));
    }

    [Fact]
    public void An_empty_file_still_has_columns()
    {
        byte[] file = Parquet("select 1 k where false");
        Assert.Equal(0, Read(file, table => table with { Key = ["k"] }).Count);
        Assert.Contains("Choose from: 'k'", Refusal(SketchError.PropertyNotFound, file));
    }

    private static byte[] Parquet(string query) => Copy(query, "format parquet");

    private static byte[] Copy(string query, string options)
    {
        using var file = new TextFile("");
        using var duck = new DuckDBConnection("DataSource=:memory:");
        duck.Open();
        using DuckDBCommand command = duck.CreateCommand();
        command.CommandText = $"copy ({query}) to '{file.Path}' ({options})";
        command.ExecuteNonQuery();
        return File.ReadAllBytes(file.Path);
    }
}

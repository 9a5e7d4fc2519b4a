using System.Data;
using System.Data.Common;
using DuckDB.NET.Data;
using Microsoft.Data.Sqlite;
using SkimSketch.Tests.Hosting;
using static SkimSketch.Tests.Sources.Packed;
using Shell = System.Management.Automation.PowerShell;

namespace SkimSketch.Tests.Sources;

public sealed class DatabaseTests : IDisposable
{
    private const string Numbers = "with recursive n(i) as (select 1 union all select i + 1 from n where i < 5000)";

    private readonly DuckDBConnection _duck = new("DataSource=:memory:");
    private readonly SqliteConnection _sqlite = new("Data Source=:memory:");

    public DatabaseTests()
    {
        _duck.Open();
        _sqlite.Open();
    }

    [Theory]
    [InlineData("i * 3000000000", KeyType.Text)]
    [InlineData("i::hugeint * 1e12::hugeint * 1e12::hugeint", KeyType.Text)]
    [InlineData("(i + 0.25)::decimal(18,2)", KeyType.Text)]
    [InlineData("(i / 10)::decimal(18,2)", KeyType.Number)]
    [InlineData("date '2026-03-04' + i::int", KeyType.Text)]
    [InlineData("timestamp '2026-03-04' + to_minutes(i)", KeyType.Date)]
    [InlineData("md5(i::text)::uuid", KeyType.Text)]
    public void An_id_is_the_same_key_from_DuckDB_and_from_its_export(string id, KeyType type)
    {
        string rows = $"select if(i % 9 = 0, null, {id}) id, i from range(300) t(i)";
        using var export = new TextFile("");
        Query(_duck, $"copy ({rows}) to '{export.Path}' (format csv)").Dispose();
        using IDataReader reader = Query(_duck, rows);

        var options = new SketchOptions { KeyType = type };
        Sketch fromReader = new Table(reader) { Key = ["id"], Options = options }.ToSketch(Assert.Fail);
        Assert.Equal((266, 34), (fromReader.Count, fromReader.NullCount));
        Sketch fromExport = new Table(export.Path) { Key = ["id"], Options = options }.ToSketch(Assert.Fail);
        Assert.Equal((266, 34), (fromExport.Count, fromExport.NullCount));
        Assert.Equal(266, Join.Estimate(fromReader, fromExport).Estimate);
    }

    [Fact]
    public void Values_of_every_SQLite_type_are_keys()
    {
        using var reader = Query(
            _sqlite,
            "select column1 id from (values (42), (42.0), ('42'), (12.5), ('2026-03-04'), (x'00ab'), (null), (9007199254740993))"
        );
        Assert.Equal("00AB=1 12.5=1 2026-03-04=1 42=3 9007199254740993=1 (1 empty)", Counts(new Table(reader).ToSketch(Assert.Fail)));
        Assert.False(reader.IsClosed);
    }

    [Theory]
    [InlineData("['a', 'b', 'a']", "a=2 b=1")]
    [InlineData(@"'\x00\xAB'::blob", "00AB=1")]
    public void Lists_and_blobs_are_as_in_objects(string value, string expected)
    {
        using IDataReader reader = Query(_duck, $"select {value} k");
        Assert.Equal(expected, Counts(new Table(reader).ToSketch(Assert.Fail)));
    }

    [Fact]
    public void A_reader_that_cannot_give_its_rows_says_so()
    {
        using var reader = Query(_sqlite, "select 1 id, 2 id, 3 other");
        Support.Refused(SketchError.AmbiguousFile, () => new Table(reader) { Key = ["id"] }.ToSketch());

        var table = new Table(reader) { Key = ["other"] };
        List<string> warnings = [];
        Assert.Equal(1, table.ToSketch(Assert.Fail).Count);
        table.ToSketch(warnings.Add);
        Assert.Contains("read before", Assert.Single(warnings));

        reader.Close();
        Support.Refused(SketchError.DatabaseFailed, () => table.ToSketch());
    }

    [Theory]
    [InlineData("(Add-SketchElement Who -InputObject $reader).Count", "5000")]
    [InlineData("($reader | Add-SketchElement Who).Count", "5000")]
    [InlineData("(Add-SketchElement -InputObject $reader).Name -join ' '", "i who")]
    [InlineData("($reader | Add-SketchElement).Name -join ' '", "i who")]
    [InlineData("(Add-SketchElement { $_.i % 2 } -InputObject $reader -Where 'i -le 10').Count", "10")]
    [InlineData("(Get-JoinEstimate $reader $file -On who).Estimate", "1000")]
    [InlineData("(Get-JoinEstimate $file $reader).Estimate", "1000")]
    [InlineData("(Get-JoinEstimate @{ InputObject = $reader; Property = 'who'; Where = 'i -le 20' } $file).Estimate", "4")]
    [InlineData("(Select-JoinRow $reader $file -On who).Count", "1000")]
    [InlineData("(Select-JoinRow -InputObject $reader $file -On who -Unmatched).Count", "4000")]
    [InlineData("($reader | Select-JoinRow $file -On who).Count", "1000")]
    [InlineData("(Select-JoinRow $file $reader -On who -Unmatched).who", "nobody")]
    [InlineData("(Get-JoinKey $reader $file -On who -Unmatched -All).Key -join ''", "u0u3u4u5u6u7u8u9")]
    [InlineData("(Get-JoinEstimate -Left $reader -On who).Estimate", "2500000")]
    [InlineData("try { Get-JoinEstimate $reader -On i -Exact -Memory 16KB } catch { \"$($_.Exception.Error)\" }", "CannotReadAgain")]
    public void The_cmdlets_take_a_reader_or_its_records(string script, string expected)
    {
        using var file = new TextFile("who,x\nu1,1\nu2,1\nnobody,1\n");
        using Shell shell = HostedTests.Open();
        shell.Runspace.SessionStateProxy.SetVariable("file", file.Path);
        foreach (DbConnection database in new DbConnection[] { _sqlite, _duck })
        {
            using IDataReader reader = Query(database, $"{Numbers} select i, 'u' || (i % 10) who from n");
            shell.Runspace.SessionStateProxy.SetVariable("reader", reader);
            Assert.Equal(expected, HostedTests.Run(shell, script));
        }
    }

    [Fact]
    public void A_reader_that_fails_half_way_leaves_the_sketch_as_it_was()
    {
        using IDataReader reader = Query(_sqlite, $"{Numbers} select case when i < 4500 then i else json('{{' || i) end id from n");
        using Shell shell = HostedTests.Open();
        shell.Runspace.SessionStateProxy.SetVariable("reader", reader);
        string outcome = HostedTests.Run(
            shell,
            """
            $sketch = 'a', 'b' | Add-SketchElement
            try { Add-SketchElement id -Sketch $sketch -InputObject $reader } catch { "$($_.Exception.Error) $_" }
            $sketch.Count
            """
        );
        Assert.Matches(@"^DatabaseFailed .*after 4,499 rows.*malformed JSON.*\n2$", outcome);
    }

    public void Dispose()
    {
        _duck.Dispose();
        _sqlite.Dispose();
    }

    private static DbDataReader Query(DbConnection database, string query)
    {
        DbCommand command = database.CreateCommand();
        command.CommandText = query;
        return command.ExecuteReader();
    }
}

using System.Globalization;
using SkimSketch.Rows;
using SkimSketch.Rows.Filters;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Rows;

public class FilterTests
{
    [Theory]
    [InlineData("Status >= 500", "Status [HERE]>= 500", "Write -ge for >=")]
    [InlineData("a -eq 1 and b -eq 2", "1 [HERE]and", "Write -and for and")]
    [InlineData("a -gte 1", "a [HERE]-gte", "-notin")]
    [InlineData("a -eq GET", "[HERE]GET", "go in quotes")]
    [InlineData("a -ge 2026-03-04", "[HERE]2026", "go in quotes")]
    [InlineData("a -ge '2026-02-30'", "[HERE]'2026", "no such date")]
    [InlineData("a -eq 'x", "[HERE]'x", "never closed")]
    [InlineData("(a -eq 1", "[HERE](a", "never closed")]
    [InlineData("a -eq 1)", "1[HERE])", "closes nothing")]
    [InlineData("a -eq 1 -and", "-and[HERE]", "needs a column")]
    [InlineData("", "[HERE]", "needs a column")]
    [InlineData("Request Path -eq 1", "[HERE]Path", "[brackets]")]
    [InlineData("$_.a -eq 1", "[HERE]$_", "without $")]
    [InlineData("a -eq $(Get-Date)", "[HERE]$(", "no variables")]
    [InlineData("a -eq 1, 2", "1[HERE],", "-in")]
    [InlineData("a -gt $null", "[HERE]$null", "empty field")]
    [InlineData("a -match '('", "[HERE]'('", "regular expression")]
    [InlineData("a -like '['", "[HERE]'['", "bracket")]
    public void A_mistake_is_marked_and_explained(string text, string place, string reason)
    {
        string message = Refused(SketchError.InvalidFilter, () => RowFilter.Parse(text)).Message;
        Assert.Contains(place, message, StringComparison.Ordinal);
        Assert.Contains(reason, message, StringComparison.Ordinal);
    }

    [Fact]
    public void Deep_nesting_is_an_error_and_no_crash() =>
        Refused(SketchError.InvalidFilter, () => RowFilter.Parse(new string('(', 100_000)));

    [Theory]
    [InlineData("(a  -GE 5e2)", "a -ge 500")]
    [InlineData("a -gt 1.5KB", "a -gt 1536")]
    [InlineData("cs(User-Agent) -like \"it's*\"", "[cs(User-Agent)] -like 'it''s*'")]
    [InlineData("(p[5].Value -ne '')", "[p[5]].Value] -ne $null")]
    [InlineData("-not(a -in @(1,2) -and b -lt 3)", "a -notin 1, 2 -or -not b -lt 3")]
    [InlineData("a -in 1, 'x', $null -and b -eq $TRUE", "(a -eq $null -or a -eq 'x' -or a -eq 1) -and b -eq 'TRUE'")]
    [InlineData("@{ b = '5*', '4*'; 'a' = '' }", "@{ 'a' = ''; 'b' = '5*', '4*' }")]
    public void A_filter_has_one_spelling(string text, string spelling)
    {
        Assert.Equal(spelling, RowFilter.Parse(text).Text);
        Assert.Equal(spelling, RowFilter.Parse(spelling).Text);
    }

    [Fact]
    public void Terms_ignore_case_where_the_filter_does_and_are_as_released_for_wildcards()
    {
        Assert.Equal(RowFilter.Parse("a -eq 'x'").Terms, RowFilter.Parse("A -EQ \"X\"").Terms);
        Assert.NotEqual(RowFilter.Parse(@"a -match '\d'").Terms, RowFilter.Parse(@"a -match '\D'").Terms);
        WildcardEntry[] entries = [new("b", [new("x*"), new("y")]), new("a", [new("5*")])];
        Assert.Equal(["A=5*", "B=X*|Y"], RowFilter.OfWildcards(entries).Terms);
    }

    [Theory]
    [InlineData("v -gt 1.2", "de-DE", "1,5|1.000|1,1|1.5", 2)]
    [InlineData("v -ge '2026-04-01'", "en-GB", "03/04/2026|04/03/2026|2026-04-01", 2)]
    [InlineData("v -eq '2023-11-14T22:13:20Z'", null, "1700000000|1700000000.000|1700000000000|14/Nov/2023:23:13:20 +0100", 4)]
    [InlineData("v -gt '2000-01-01'", null, "2026030412|2026-02-30|2026-03-04T25:00:00|2026-03-04T10:00", 1)]
    [InlineData("v -eq $null", null, "NA|-1| |0", 3)]
    [InlineData("v -lt 5", null, "NA|-1|-2|-|1.|1.2.3", 2)]
    public void Cultures_and_empty_values_apply(string filter, string? culture, string values, int kept)
    {
        Table table = Of(values.Split('|')) with
        {
            Where = filter,
            Culture = culture is null ? null : new CultureInfo(culture),
            NullValues = ["NA", "-1"],
        };
        Assert.Equal(kept, table.ToSketch().Count);
    }

    [Theory]
    [InlineData("v -ge 500", "500|abc|x|", "left out 2 row(s)", "'v' is 'abc', which is no number")]
    [InlineData("v -lt 0 -or v -gt 9", "10|abc", "left out 1 row(s)", "'abc'")]
    [InlineData("v -eq 'failed'", "|Failure", "kept none of the 2 rows", "such as 'Failure'")]
    [InlineData("@{ v = '>=400' }", "404", "kept none", "-Where 'v -ge 400'")]
    [InlineData("v -eq '2026-03-04'", "2026-03-04T10:00:00", "kept none", "midnight")]
    [InlineData("v -ge '03/04/2026'", "04/01/2020", "as text", "ISO 8601")]
    public void A_doubtful_filter_warns_once(string filter, string values, string summary, string detail)
    {
        List<string> warnings = [];
        (Of(values.Split('|')) with { Where = filter }).ToSketch(warnings.Add);
        Assert.Contains(summary, Assert.Single(warnings), StringComparison.Ordinal);
        Assert.Contains(detail, warnings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("v -ge 500")]
    [InlineData("v -notin 200, 'n/a'")]
    public void Empty_fields_and_values_that_the_filter_names_do_not_warn(string filter)
    {
        string[] values = filter.Contains("n/a", StringComparison.Ordinal) ? ["500", "200", "n/a"] : ["500", "200", ""];
        Sketch sketch = (Of(values) with { Where = filter }).ToSketch(Assert.Fail);
        Assert.Equal((1, 2), (sketch.Count, sketch.FilteredCount));
    }

    [Fact]
    public void The_count_of_filtered_rows_is_saved_and_merged()
    {
        Sketch sketch = (Of(["1", "2", "3"]) with { Where = "v -eq 1" }).ToSketch();
        Assert.Equal(4, SketchFile.FromBytes(SketchFile.ToBytes([sketch.Merge(sketch)]))[0].FilteredCount);
    }

    private static Table Of(string[] values) =>
        new MemoryInput(["k", "v"], values.Select(value => new[] { "k", value })).AsTable() with { Key = ["k"] };
}

using System.Text;
using SkimSketch.Sources;
using SkimSketch.Sources.Csv;
using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Tests.Sources;

public class RegularRowsTests
{
    [Fact]
    public void Names_are_watched_in_any_case_and_no_number_passes_for_one()
    {
        var rows = new RegularRows(new FieldIndex((byte)',', hasQuotes: true), new RowBatch(new WantedColumns(), default));
        string[] names = ["Time", "User", "Bytes", "A name of over sixteen letters", .. TotalsRow.Labels];
        Array.ForEach(names, rows.Watch);

        Assert.All(names, name => Assert.True(IsWatched(name)));
        Assert.All(names.Take(4), name => Assert.True(IsWatched(name.ToUpperInvariant())));
        Assert.DoesNotContain(Enumerable.Range(0, 200_000), number => IsWatched($"{number}"));

        bool IsWatched(string field) => rows.MayBeWatched(Encoding.UTF8.GetBytes(field));
    }
}

using SkimSketch.Keys;
using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Sources;
using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Scanning;

public class SinkTests
{
    // Few rows are held until the commit, and more go to a copy of the sketch.
    [Theory]
    [InlineData(2500)]
    [InlineData(30_000)]
    public void An_input_that_fails_leaves_the_sketch_as_it_was(int rows)
    {
        Sketch sketch = Of(Enumerable.Range(0, 50_000));
        byte[] before = SketchFile.ToBytes(sketch);
        Scan scan = ScanInto(new KeySketches(new RowSpec(), [["k"]], [sketch]));
        Refused(SketchError.FileAccess, () => scan.Read(new MemoryInput(["k"], [.. MemoryInput.Numbered(0, rows), null])));
        Assert.Equal(before, SketchFile.ToBytes(sketch));

        scan.Read(new MemoryInput(["k"], MemoryInput.Numbered(0, rows)));
        Assert.Equal(50_000 + rows, sketch.DistinctKeys);
    }

    [Fact]
    public void A_small_input_does_not_copy_the_sketch()
    {
        Sketch sketch = Of(Enumerable.Range(0, 50_000));
        object state = sketch.Read(state => state);
        ScanInto(new KeySketches(new RowSpec(), [["k"]], [sketch])).Read(new MemoryInput(["k"], MemoryInput.Numbered(0, 100)));
        Assert.Same(state, sketch.Read(state => state));
        Assert.Equal(50_100, sketch.Count);
    }

    [Fact]
    public void An_overflow_in_a_small_input_leaves_the_sketch_as_it_was()
    {
        Sketch sketch = Of(Enumerable.Range(0, 50_000));
        Scan scan = ScanInto(new KeySketches(new RowSpec { Weight = "w" }, [["k"]], [sketch]));
        var input = new MemoryInput(["k", "w"], [["a", "1"], ["b", $"{long.MaxValue}"]]);
        Refused(SketchError.CountOverflow, () => scan.Read(input));
        Assert.Equal(50_000, sketch.Count);
    }

    [Fact]
    public void The_columns_of_an_input_that_fails_are_forgotten()
    {
        var sink = new ColumnSketches(new RowSpec(), new Sketch());
        Scan scan = ScanInto(sink);
        scan.Read(new MemoryInput(["a"], [["1"]]));
        Refused(SketchError.FileAccess, () => scan.Read(new MemoryInput(["b"], [.. MemoryInput.Numbered(0, 5000), null])));
        scan.Read(new MemoryInput(["c"], [["1"], ["2"]]));
        Assert.Equal([("a", 1, 2), ("c", 2, 1)], sink.Results.Select(one => (one.Name, (int)one.Count, (int)one.NullCount)));
    }

    [Fact]
    public void A_sink_that_has_enough_stops_the_scan()
    {
        KeyRules rules = new SketchOptions().KeyRules;
        ulong sought = new KeyEncoder(rules).Encode(["K7"])!.Value;
        var sink = new NameSink(new RowSpec { Keys = [new KeySpec(["k"], rules)] }, [sought]);
        var input = new MemoryInput(["k"], MemoryInput.Numbered(0, 100_000));
        ScanInto(sink).ReadAll([input, input]);
        Assert.Equal(("k7", 1), (sink.Names[sought], input.Passes));
        Assert.InRange(input.RowsGiven, 8, 10_000);
    }

    private static Scan ScanInto(RowSink sink) => new(sink, new ReadOptions(), new QuietObserver(), default);
}

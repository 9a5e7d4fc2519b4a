using static SkimSketch.Tests.Support;

namespace SkimSketch.Tests.Sketches;

public class NameTests
{
    private static readonly SketchOptions Roomy = new() { Memory = 512 << 10 };

    [Fact]
    public void An_exact_sketch_names_every_key_as_first_written_also_when_merged_or_saved()
    {
        string[] names = [.. Enumerable.Range(0, 20_000).Select(i => $"Zoë{i}")];
        Sketch first = Of(names.Take(12_000).Concat(names.Take(12_000).Select(name => name.ToUpperInvariant())), Roomy);
        Sketch merged = first.Merge(Of(names.Skip(9000), Roomy));
        Assert.Equal(names.Take(12_000).Order(), NamesOf(first).Order());
        Assert.Equal(names.Order(), NamesOf(merged).Order());
        Assert.Equal(names.Order(), NamesOf(SketchFile.FromBytes(SketchFile.ToBytes(merged))[0]).Order());
    }

    [Fact]
    public void A_sliding_window_keeps_naming_its_keys()
    {
        var window = new Sketch(Roomy);
        for (int i = 0; i < 100_000; i++)
        {
            window.Add($"k{i}");
            if (i >= 10_000)
            {
                window.Remove($"k{i - 10_000}");
            }
        }

        Assert.Equal(Enumerable.Range(90_000, 10_000).Select(i => $"k{i}"), NamesOf(window).Order());
    }

    [Fact]
    public void The_names_stay_within_a_second_memory_and_go_when_the_sketch_is_no_longer_exact()
    {
        Sketch sketch = Of(Enumerable.Range(0, 20_000).Select(i => $"{i:D200}"), Roomy);
        Assert.InRange(sketch.Read(state => state.Names!.Rest!.Bytes), Roomy.Memory - 210, Roomy.Memory);
        Assert.Null(Of(Enumerable.Range(0, 60_000), Roomy).Read(state => state.Names!.Rest));
    }

    private static IEnumerable<string> NamesOf(Sketch sketch) => Frequency.Heaviest(sketch, int.MaxValue).Select(key => key.Key);
}

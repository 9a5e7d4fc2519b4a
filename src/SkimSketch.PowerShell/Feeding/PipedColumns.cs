using SkimSketch.Planning;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Pairs piped column sketches with each other, when the pipeline brings the keys of both sides.</summary>
internal sealed class PipedColumns(IReadOnlyList<string> leftOn, IReadOnlyList<string> rightOn)
{
    private readonly HashSet<string> _names = [];
    private readonly List<Sketch> _lefts = [];
    private readonly List<Sketch> _rights = [];
    private bool _hasPaired;

    /// <summary>Takes the next sketches, and gives both sides as soon as each has one.</summary>
    public (Sketch[] Left, Sketch[] Right)? Add(IReadOnlyList<Sketch> sketches)
    {
        _names.UnionWith(sketches.Select(sketch => sketch.Name));
        _lefts.AddRange(SketchPairs.Select(sketches, leftOn));
        _rights.AddRange(SketchPairs.Select(sketches, rightOn));
        if (_lefts.Count == 0 || _rights.Count == 0)
        {
            return null;
        }

        (Sketch[], Sketch[]) sides = ([.. _lefts], [.. _rights]);
        _lefts.Clear();
        _rights.Clear();
        _hasPaired = true;
        return sides;
    }

    /// <summary>A warning if a sketch is still waiting for its partner.</summary>
    /// <exception cref="SketchException">Sketches came, and one of the two columns never did.</exception>
    public string? End()
    {
        IReadOnlyList<string> missing = _lefts.Count == 0 ? leftOn : rightOn;
        if (!_hasPaired && _names.Count > 0)
        {
            throw SketchPairs.NotFound(missing, _names);
        }

        return _lefts.Concat(_rights).FirstOrDefault() is { } waiting
            ? $"A further sketch of {Display.Quote(waiting.Name)} was piped in, and was not joined, as none of "
                + $"{Display.List(missing)} came with it. Pipe one table, and give the other as -Right."
            : null;
    }
}

using SkimSketch.Rows;

namespace SkimSketch.Scanning;

/// <summary>Feeds given sketches, each by its own key.</summary>
internal sealed class KeySketches : SketchSink
{
    public KeySketches(RowSpec spec, IReadOnlyList<IReadOnlyList<string>> keys, IReadOnlyList<Sketch> sketches)
        : base(spec with { Keys = [.. keys.Select((key, i) => new KeySpec(key, sketches[i].Options.KeyRules))] })
    {
        for (int i = 0; i < keys.Count; i++)
        {
            sketches[i].Read(state => state).CheckKeyParts(keys[i].Count);
            Drafts.Add(new SketchDraft(sketches[i], keys[i], spec.Value is not null));
        }
    }

    public override bool Feed(KeyedRows rows)
    {
        for (int i = 0; i < Drafts.Count; i++)
        {
            Drafts[i].Feed(rows.Keys[i].Batch);
        }

        return true;
    }
}

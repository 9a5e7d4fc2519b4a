using System.Runtime.CompilerServices;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Gathers the piped sketches of groups, which are answered together: at the end, or snapshot by snapshot.</summary>
/// <param name="answer">Takes the sketches of one set of groups.</param>
internal sealed class PipedGroups(Action<IReadOnlyList<Sketch>> answer)
{
    private static readonly ConditionalWeakTable<Sketch, object> LastOfSnapshots = new();

    private readonly List<Sketch> _held = [];
    private readonly HashSet<string> _names = [];

    /// <summary>Lets a live pipeline answer without waiting for the next snapshot.</summary>
    public static void MarkLastOfSnapshot(Sketch sketch) => LastOfSnapshots.GetOrCreateValue(sketch);

    public void Add(Sketch sketch)
    {
        string name = sketch.Read(state => $"{state.BaseLabel}\n{state.Group!.Identity}");
        if (_names.Contains(name))
        {
            Flush();
        }

        _names.Add(name);
        _held.Add(sketch);
        if (LastOfSnapshots.TryGetValue(sketch, out _))
        {
            Flush();
        }
    }

    public void Flush()
    {
        Sketch[] groups = [.. _held];
        _held.Clear();
        _names.Clear();
        if (groups.Length > 0)
        {
            answer(groups);
        }
    }
}

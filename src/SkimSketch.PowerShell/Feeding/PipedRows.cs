using System.Collections;
using System.Data;
using SkimSketch.Planning.Exact;
using SkimSketch.PowerShell.Commands;
using SkimSketch.PowerShell.Objects;
using SkimSketch.Scanning;
using SkimSketch.Sources;

namespace SkimSketch.PowerShell.Feeding;

/// <summary>Passes on the pipeline objects that have a partner, or those that have none, as they arrive.</summary>
internal sealed class PipedRows
{
    private readonly SketchCmdlet _cmdlet;
    private readonly PipelineFeed _feed;

    // The objects of the batch that is being gathered, by position.
    private readonly List<object?> _items = [];

    public PipedRows(SketchCmdlet cmdlet, Sides sides, RowSelector selector, bool unmatched)
    {
        _cmdlet = cmdlet;
        RowSink sink = selector.NewSink(unmatched, Write);
        _feed = new PipelineFeed(sink, sides.Observer, new RowLog(sides.Observer), () => { }, cmdlet.Cancellation)
        {
            IsWatched = true,
        };
    }

    /// <summary>A list that arrives as one item is its elements.</summary>
    public void Add(object? item, int depth = 0)
    {
        if (Values.Unwrap(item) is Sketch)
        {
            throw SketchException.InvalidOption("A sketch holds no rows. Give the left side as files, or pipe its rows in.");
        }

        if (Values.Unwrap(item) is IDataReader)
        {
            throw SketchException.InvalidOption("A data reader is a whole side. Give it by itself, and not within a list.");
        }

        if (depth < Values.MostDepth && Values.AsList(Values.Unwrap(item)) is IEnumerable list)
        {
            foreach (object? element in list)
            {
                Add(element, depth + 1);
            }

            return;
        }

        _items.Add(item);
        _feed.Add(item, Values.MostDepth);
    }

    public void End() => _feed.End();

    private bool Write(RowBatch batch, List<int> rows)
    {
        foreach (int row in rows)
        {
            _cmdlet.WriteObject(_items[batch.PositionOf(row)]);
        }

        _items.Clear();
        return true;
    }
}

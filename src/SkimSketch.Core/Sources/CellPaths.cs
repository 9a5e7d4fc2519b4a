using SkimSketch.Keys;
using SkimSketch.Sources.Json;

namespace SkimSketch.Sources;

/// <summary>
/// Fills in the fields whose path leads into a column: into JSON that its cells hold, or to one element of a list. It works on a
/// finished batch, so it serves every format alike.
/// </summary>
internal sealed class CellPaths(RowBatch batch)
{
    private Cell[] _own = [];

    public void Fill()
    {
        foreach ((int slot, int carrier) in batch.Fields.Carriers)
        {
            if (batch.Column(carrier).Count > 0 && batch.Column(slot).Count < batch.Count)
            {
                Fill(slot, carrier);
            }
        }

        batch.Row = batch.Count;
    }

    // Cells are added in the order of their rows, so those that the column has are taken out and added again.
    private void Fill(int slot, int carrier)
    {
        _own = _own.Length < batch.Count ? new Cell[2 * batch.Count] : _own;
        batch.CellsOf(slot).CopyTo(_own);
        batch.Column(slot).RemoveAll();
        ReadOnlySpan<Cell> carried = batch.CellsOf(carrier);
        int position = batch.Fields.Names[carrier].Length;
        for (batch.Row = 0; batch.Row < batch.Count; batch.Row++)
        {
            if (_own[batch.Row].Kind != CellKind.Missing)
            {
                batch.Add(slot, _own[batch.Row]);
            }
            else if (carried[batch.Row] is { Length: > 0, Kind: not CellKind.Fault } or { Next: > 0 })
            {
                AddFrom(carried[batch.Row], slot, position);
            }
        }
    }

    private void AddFrom(Cell cell, int slot, int position)
    {
        string path = batch.Fields.Names[slot];
        int afterIndex = DottedPath.AfterIndex(path, position, out int index);
        if (afterIndex == DottedPath.Off || (cell.Next == 0 && Utf8Text.Trim(batch.TextOf(cell)).StartsWith("["u8)))
        {
            do
            {
                JsonPick.AddFromText(batch.TextOf(cell), batch, slot, position);
            } while (batch.TryGetNext(ref cell));
            return;
        }

        List<Cell> elements = [cell];
        while (batch.TryGetNext(ref cell))
        {
            elements.Add(cell);
        }

        cell = elements.ElementAtOrDefault(index < 0 ? index + elements.Count : index);
        if (afterIndex < path.Length)
        {
            JsonPick.AddFromText(batch.TextOf(cell), batch, slot, afterIndex);
        }
        else if (cell.Kind != CellKind.Missing)
        {
            batch.Add(slot, cell with { Next = 0 });
        }
    }
}

namespace SkimSketch.Sources;

/// <summary>A source that gives one row at a time on the calling thread, as a library's reader does.</summary>
internal abstract class SerialSource : RowSource
{
    private const int MostRowsInBatch = 2048;
    private const int MostBytesInBatch = 1 << 20;

    public sealed override void Read(Func<int, ILane> lanes)
    {
        ILane lane = lanes(0);
        RowBatch batch = lane.Batch;
        long rowsBefore = 0;
        bool hasMore = true;
        while (hasMore)
        {
            batch.Begin();
            int[] slots = [.. (Columns ?? []).Select(batch.Fields.Of)];
            foreach (int slot in slots.Where(slot => slot >= 0))
            {
                batch.Declare(slot);
            }

            while (hasMore && batch.RowsRead < MostRowsInBatch && batch.Scratch.Length < MostBytesInBatch)
            {
                batch.Cancellation.ThrowIfCancellationRequested();
                hasMore = ReadRow(batch, slots, batch.RowsRead);
            }

            lane.Prepare();
            hasMore &= lane.Deliver(position => PlaceOf(rowsBefore + position));
            rowsBefore += batch.RowsRead;
        }
    }

    /// <summary>Adds the next row and ends it, or rejects it. Returns false, adding nothing, when there is none.</summary>
    /// <param name="batch">Where the row goes.</param>
    /// <param name="slots">The slot of each of <see cref="RowSource.Columns"/>, or -1 for one that is not wanted.</param>
    /// <param name="position">The position to end or reject the row with.</param>
    protected abstract bool ReadRow(RowBatch batch, int[] slots, int position);

    /// <summary>Names a row, counted from zero, for a message.</summary>
    protected virtual string PlaceOf(long row) => $"{Display.File(Name)}, row {row + 1}";
}

using SkimSketch.Sources;

namespace SkimSketch.Tests;

/// <summary>A table in memory, read as a database's rows are. A null row is a failure of the source.</summary>
internal sealed class MemoryInput(string[] columns, IEnumerable<string[]?> rows) : Input
{
    public override string Name => "memory";

    public long Size { get; init; }

    public bool IsOnce { get; init; }

    /// <summary>Called before the first row of each pass.</summary>
    public Action? OnRead { get; init; }

    public int Passes { get; private set; }

    public int RowsGiven { get; private set; }

    public override long Bytes => Size;

    public override bool CanReadAgain => !IsOnce;

    public static IEnumerable<string[]> Numbered(int first, int count) =>
        Enumerable.Range(first, count).Select(i => new[] { $"k{i}" });

    public Table AsTable() => new([this], []);

    public override IEnumerable<RowSource> Open(SourceRequest request) => [new Reader(this, columns, rows.GetEnumerator())];

    private sealed class Reader(MemoryInput input, string[] columns, IEnumerator<string[]?> rows) : SerialSource
    {
        private bool _hasStarted;

        public override string Name => input.Name;

        public override string Description => "rows in memory";

        public override IReadOnlyList<string> Columns => columns;

        public override void Dispose() => rows.Dispose();

        protected override bool ReadRow(RowBatch batch, int[] slots, int position)
        {
            if (!_hasStarted)
            {
                _hasStarted = true;
                input.Passes++;
                input.OnRead?.Invoke();
            }

            if (!rows.MoveNext())
            {
                return false;
            }

            string[] row = rows.Current ?? throw new IOException("The source broke.");
            foreach (int column in Enumerable.Range(0, row.Length).Where(column => slots[column] >= 0))
            {
                batch.AddText(slots[column], row[column]);
            }

            batch.EndRow(position);
            input.RowsGiven++;
            return true;
        }
    }
}

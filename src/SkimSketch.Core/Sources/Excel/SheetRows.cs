using SkimSketch.Keys;

namespace SkimSketch.Sources.Excel;

/// <summary>The rows of a <see cref="SheetText"/>, with numbers and dates marked so that no culture applies.</summary>
internal sealed class SheetRows(RowSource text) : RowSource
{
    // A spreadsheet keeps this many digits of a number, and turns the rest to zeros.
    private const int KeptDigits = 15;

    public override string Name => text.Name;

    public override string Description => $"worksheet, columns {Display.List(Columns ?? [])}";

    public override IReadOnlyList<string>? Columns => text.Columns;

    public override bool IsResumed => text.IsResumed;

    public override (long Done, long Total) Progress => text.Progress;

    public override void Read(Func<int, ILane> lanes) => text.Read(index => new TypingLane(lanes(index)));

    public override IReadOnlyList<string> PeekColumns() => text.PeekColumns();

    public override string AdviceOnMissing(string column) => " If the sheet has no header row, use -NoHeader or -Header.";

    public override void Dispose() => text.Dispose();

    private static bool HasLostDigits(ReadOnlySpan<byte> number) =>
        number.Length > KeptDigits && number.ToArray().All(value => value is >= (byte)'0' and <= (byte)'9');

    private sealed class TypingLane(ILane lane) : ILane
    {
        public RowBatch Batch => lane.Batch;

        public ByteBuffer Buffer => lane.Buffer;

        public void Prepare()
        {
            foreach (int slot in Batch.Present)
            {
                MarkTyped(Batch.Column(slot), Batch.Fields.Names[slot]);
            }

            lane.Prepare();
        }

        public bool Deliver(Func<int, string> placeOf) => lane.Deliver(placeOf);

        private void MarkTyped(CellColumn column, string name)
        {
            Span<Cell> cells = column.Cells;
            for (int index = 0; index < cells.Length; index++)
            {
                Cell cell = cells[index];
                if (cell is not { Kind: CellKind.InSource, Length: > 0 }
                    || (cell.Start > 0 && Batch.Source[cell.Start - 1] == '"'))
                {
                    continue;
                }

                cells[index] = cell with { Kind = CellKind.Typed, Start = Batch.Scratch.Length };
                Batch.Scratch.Append(Batch.TextOf(cell));
                if (HasLostDigits(Batch.TextOf(cell)) && !Batch.Findings.HasDoubt(nameof(KeptDigits)))
                {
                    Batch.Findings.AddDoubt(
                        nameof(KeptDigits),
                        Batch.PositionOf(column.RowOf(index)),
                        $"{Display.Quote(name)} holds {Utf8Text.Quote(Batch.TextOf(cell))} as a number, of which a sheet keeps "
                            + $"only {KeptDigits} digits. If these are ids, export them again as text."
                    );
                }
            }
        }
    }
}

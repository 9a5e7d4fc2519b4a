using System.Runtime.CompilerServices;

namespace SkimSketch.Rows;

/// <summary>The rows of a batch that are still wanted, ascending. A step moves its own to the front and truncates.</summary>
internal sealed class Selection
{
    private int[] _rows = [];

    public int Count { get; private set; }

    public Span<int> Rows => _rows.AsSpan(0, Count);

    [MethodImpl(Hot.Loop)]
    public void SelectAll(int count)
    {
        if (_rows.Length < count)
        {
            _rows = new int[Math.Max(count, 2 * _rows.Length)];
        }

        Count = count;
        Span<int> rows = Rows;
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = row;
        }
    }

    public void Truncate(int count) => Count = count;
}

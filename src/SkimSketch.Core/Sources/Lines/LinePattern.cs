using System.Text.RegularExpressions;

namespace SkimSketch.Sources.Lines;

/// <summary>Makes rows of lines: a pattern's groups are their fields.</summary>
internal sealed class LinePattern
{
    private readonly Regex _pattern;
    private readonly RowBatch _batch;
    private readonly List<(int Slot, int Group)> _groups = [];
    private readonly int _lineSlot;

    private LinePattern(Regex pattern, RowBatch batch)
    {
        _pattern = pattern;
        _batch = batch;
        FieldSlots fields = batch.Fields;
        if (fields.Wanted.Fields.Contains(WantedColumns.Self))
        {
            _groups.Add((fields.Of(WantedColumns.Self), KeyGroupOf(pattern)));
        }

        foreach (string name in pattern.GetGroupNames())
        {
            int slot = fields.Of(name);
            if (slot >= 0 && !_groups.Exists(group => group.Slot == slot))
            {
                _groups.Add((slot, pattern.GroupNumberFromName(name)));
            }
        }

        bool isTaken = pattern.GetGroupNames().Contains("Line", StringComparer.OrdinalIgnoreCase);
        _lineSlot = fields.Wanted.KeepsLine ? fields.Of(isTaken ? "Whole line" : "Line") : -1;
    }

    /// <summary>Null if no pattern was asked for.</summary>
    public static LinePattern? For(RowBatch batch) =>
        batch.Fields.Wanted.Pattern is { } pattern ? new LinePattern(pattern, batch) : null;

    /// <summary>Group 1 if the pattern has groups, else the match.</summary>
    public static int KeyGroupOf(Regex pattern) => pattern.GetGroupNumbers().Length > 1 ? 1 : 0;

    /// <summary>Adds the groups to the row, which the caller then ends. False if the line was counted as no row.</summary>
    public bool TryAdd(string line, int position)
    {
        _batch.Cancellation.ThrowIfCancellationRequested();
        Match match;
        try
        {
            match = _pattern.Match(line);
        }
        catch (RegexMatchTimeoutException timeout)
        {
            _batch.Reject(position, _batch.Findings.SlowRow(timeout));
            return false;
        }

        if (!match.Success)
        {
            _batch.Unmatched++;
            return false;
        }

        foreach ((int slot, int group) in _groups)
        {
            _batch.AddText(slot, match.Groups[group].Value);
        }

        if (_lineSlot >= 0)
        {
            _batch.AddText(_lineSlot, line);
        }

        return true;
    }
}

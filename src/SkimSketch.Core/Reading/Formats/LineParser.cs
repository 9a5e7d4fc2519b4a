using SkimSketch.Reading.Rows;

namespace SkimSketch.Reading.Formats;

/// <summary>Parses plain lines, as Get-Content gives them: each is a key, or is matched by the pattern.</summary>
internal sealed class LineParser(RowMapper rows) : BlockParser(rows)
{
    private readonly FieldIndex _index = new((byte)'\n', hasQuotes: false);

    public override int Parse(byte[] data, int length, bool isFinal, ref ParserState state)
    {
        int consumed = _index.Build(data, length, isFinal),
            slot = Rows.HasPattern ? -1 : Rows.SelfSlot;
        bool isPlain = Rows.IsPlain && slot == 0;
        if (isPlain)
        {
            Rows.Declare(Rows.Fields.Names[0]);
        }

        for (int line = 0; line < _index.RowCount; line++)
        {
            int start = _index.StartOf(line),
                end = _index.Ends[line + 1];
            if (
                (start == end && start > 0 && data[start - 1] == '\r' && data[end] == '\n')
                || (isPlain && Rows.TryAcceptPlain(data, start, end - start))
            )
            {
                continue;
            }

            start = SkipNuls(data, start, end);
            if (Rows.HasPattern)
            {
                Rows.AcceptMatch(Record.DecodeLeniently(data.AsSpan(start, end - start)), start);
                continue;
            }

            if (slot >= 0)
            {
                Rows.Record.AddSource(slot, start, end - start);
            }

            Rows.Accept(start);
        }

        return consumed;
    }
}

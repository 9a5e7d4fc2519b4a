using SkimSketch.Keys;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>Keeps track of a file's last line while it has no line break.</summary>
internal sealed class UnendedLine(string path, SourceRequest request)
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(12);
    private static readonly TimeSpan Quiet = TimeSpan.FromHours(1);

    private readonly IReadHistory _history = request.History!;

    /// <summary>Whether runs have seen the line as it is now for so long that nobody can still be writing it.</summary>
    public bool HasSettled(OpenLine line, ReadOnlySpan<byte> rest) =>
        _history.Now.ToUnixTimeSeconds() - line.Since >= LongestWait.TotalSeconds && OpenLine.HashOf(Hashed(rest)) == line.Hash;

    /// <summary>What to remember of the text after the last row; null if there is none.</summary>
    public OpenLine? Left(ReadOnlySpan<byte> rest, TextPosition end, OpenLine? earlier)
    {
        if (Utf8Text.Trim(rest.Slice(0, FileHead.WithoutPadding(rest))).IsEmpty)
        {
            return null;
        }

        // Half a line is what a busy log ends in. In a quiet file it is more likely a whole row that someone is waiting for.
        if (_history.Now.UtcDateTime - File.GetLastWriteTimeUtc(path) > Quiet)
        {
            request.Observer.Warning(
                $"{Display.File(path)}, line {end.Lines + 1}: the last line has no line break, so it may be half written. "
                    + $"It is counted once it has one, or by a run that finds it unchanged after {LongestWait.Hours} hours."
            );
        }

        ReadOnlySpan<byte> text = Hashed(rest);
        uint hash = OpenLine.HashOf(text);
        return earlier?.Hash == hash ? earlier : new OpenLine(hash, text.Length, _history.Now.ToUnixTimeSeconds());
    }

    /// <summary>
    /// A line that had no row above it leaves nothing else to know its file by, once that is copied or trimmed.
    /// </summary>
    public void CloseCompleted(Landmarks start, Place place)
    {
        foreach (ReadMark mark in _history.Marks.Where(mark => mark.OpenLine is not null && place.MayBeRotated(mark.Place)))
        {
            if (
                start.Completes(mark.OpenLine!)
                && _history.Originals.Holder(mark, place, request.Options.Encoding, request.Cancellation) is null
            )
            {
                _history.Record(mark with { OpenLine = null }, [mark]);
            }
        }
    }

    private static ReadOnlySpan<byte> Hashed(ReadOnlySpan<byte> rest) =>
        rest.Slice(0, FileHead.WithoutPadding(rest.Slice(0, Math.Min(rest.Length, OpenLine.MostBytes))));
}

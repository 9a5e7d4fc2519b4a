using System.Data;

namespace SkimSketch.Sources.Databases;

/// <summary>The rows that an open data reader has not yet given. The reader stays open: it belongs to the caller.</summary>
internal sealed class ReaderInput(IDataReader reader) : Input
{
    public override string Name => "data reader";

    public override bool CanReadAgain => false;

    public override IEnumerable<RowSource> Open(SourceRequest request)
    {
        if (reader.IsClosed)
        {
            throw new SketchException(
                SketchError.DatabaseFailed,
                "The reader is closed. Run the query again, and keep its connection open until the rows have been read."
            );
        }

        if (request.Wanted.Pattern is not null)
        {
            throw SketchException.InvalidOption("-Pattern reads plain lines. To match a column, use -KeyPattern.");
        }

        return [new ReaderRows(Name, reader, request.Observer)];
    }
}

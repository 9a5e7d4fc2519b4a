using SkimSketch.Sources.Detection;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.AccessLogs;

/// <summary>The access logs of web servers and proxies.</summary>
internal sealed class AccessLogFormat : TextFormat
{
    public static readonly string[] Columns =
    [
        .. Enumerable.Range(0, (int)AccessField.UserAgent + 1).Select(field => $"{(AccessField)field}"),
    ];

    public override FileFormat Format => FileFormat.AccessLog;

    public override TextLayout? Recognise(TextSample sample)
    {
        if (sample.WantsLines || sample.IsSaidToBeDelimited || sample.Head.Span.IndexOf(" ["u8) < 0)
        {
            return null;
        }

        var line = new AccessLine();
        string[] lines = [.. sample.Lines.Where(text => text[0] != '#')];
        double share = lines.Count(text => line.TryCut(System.Text.Encoding.UTF8.GetBytes(text))) / (double)lines.Length;
        return share >= 0.5 ? Assume(sample) with { Fit = sample.FitOf(Columns, share) } : null;
    }

    public override TextLayout Assume(TextSample sample) =>
        new(FileFormat.AccessLog, "an access log", batch => new AccessLogParser(batch))
        {
            Columns = Columns,
            AdviceOnMissing = _ => " The file was read as an access log. For any other part of its lines, use -Pattern.",
        };
}

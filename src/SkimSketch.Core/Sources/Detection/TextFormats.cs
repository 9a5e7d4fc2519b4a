using SkimSketch.Sources.AccessLogs;
using SkimSketch.Sources.Csv;
using SkimSketch.Sources.Json;
using SkimSketch.Sources.KeyValue;
using SkimSketch.Sources.Lines;
using SkimSketch.Sources.Logs;
using SkimSketch.Sources.Tables;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Detection;

/// <summary>The formats of text, and the one place that chooses among them.</summary>
internal static class TextFormats
{
    // Of two that fit equally well the earlier is taken. Plain lines fit any text.
    private static readonly TextFormat[] All =
    [
        new LogFormat(FileFormat.Zeek),
        new LogFormat(FileFormat.W3C),
        new JsonFormat(),
        new AccessLogFormat(),
        new KeyValueFormat(),
        new TableFormat(),
        new CsvFormat(),
        new LineFormat(),
    ];

    public static TextLayout Choose(TextSample sample)
    {
        ReadOptions options = sample.Options;
        FileFormat asked =
            options.Format != FileFormat.Auto ? options.Format
            : sample.Wanted.Pattern is not null ? FileFormat.Text
            : options.RecordPath is not null && new JsonFormat().Recognise(sample) is not null ? FileFormat.Json
            : options.Header is not null || options.NoHeader ? FileFormat.Csv
            : FileFormat.Auto;
        return Array.Find(All, format => format.Format == asked)?.Assume(sample) ?? BestFit(sample);
    }

    private static TextLayout BestFit(TextSample sample)
    {
        TextLayout? best = null;
        foreach (TextFormat format in All)
        {
            try
            {
                TextLayout? layout = format.Recognise(sample);
                best = layout is not null && (best is null || layout.Fit.Beats(best.Fit)) ? layout : best;
            }
            catch (SketchException) when (best?.Fit.Evidence >= Evidence.Grammar)
            {
                // What is wrong with the text in this format does not matter, since it follows another.
            }

            if (best?.Fit.Evidence == Evidence.Signature)
            {
                break;
            }
        }

        return best!;
    }
}

using System.Collections;
using System.Globalization;
using System.Management.Automation.Language;
using System.Text;
using SkimSketch.PowerShell.Objects;

namespace SkimSketch.PowerShell.Parameters;

/// <summary>Lets <c>-Encoding</c> take PowerShell's names, the web's names and code page numbers.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class EncodingNameAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        if (Values.Unwrap(inputData) is null or Encoding)
        {
            return inputData;
        }

        string name = inputData!.ToString()!;
        try
        {
            return name.ToUpperInvariant() switch
            {
                // Decoding as ASCII would turn different keys into the same question marks.
                "UTF8" or "UTF8BOM" or "UTF8NOBOM" or "ASCII" => Encoding.UTF8,
                "UNICODE" or "UTF16" => Encoding.Unicode,
                "BIGENDIANUNICODE" => Encoding.BigEndianUnicode,
                "UTF32" => Encoding.UTF32,
                "BIGENDIANUTF32" => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
                "DEFAULT" => Encoding.Default,
                "ANSI" => CodePage(CultureInfo.CurrentCulture.TextInfo.ANSICodePage),
                "OEM" => CodePage(CultureInfo.CurrentCulture.TextInfo.OEMCodePage),
                _ => int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int page)
                    ? CodePage(page)
                    : Encoding.GetEncoding(name),
            };
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new ArgumentTransformationMetadataException(
                $"{Display.Quote(name)} is no known encoding. "
                    + $"Use a code page number, or a name such as {string.Join(", ", EncodingCompleter.Names)}.",
                error
            );
        }
    }

    private static Encoding CodePage(int page) => Encoding.GetEncoding(page > 1 ? page : 1252);
}

public sealed class EncodingCompleter : IArgumentCompleter
{
    internal static IReadOnlyList<string> Names { get; } =
    [
        "utf8",
        "unicode",
        "bigendianunicode",
        "utf32",
        "bigendianutf32",
        "ansi",
        "oem",
        "latin1",
        "windows-1250",
        "windows-1251",
        "windows-1252",
        "shift_jis",
    ];

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    ) =>
        Names
            .Where(name => name.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(name));
}

using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;
using SkimSketch.Keys;

namespace SkimSketch.Sources.Excel;

/// <summary>Spells the dates of a sheet. Days, moments and times of day are all numbers; a cell's format tells which.</summary>
/// <param name="reader">The sheet.</param>
/// <param name="date1904">The workbook's setting of that name.</param>
internal sealed class SheetDates(IExcelDataReader reader, string? date1904)
{
    private const int DaysTo1904 = 1462;
    private const double LastDay = 2_958_465 - DaysTo1904;

    // In a number format: literal text, an escaped character, and a colour or locale.
    private static readonly Regex Decoration = new(@"""[^""]*""|\\.|\[[^\]]*\]", RegexOptions.CultureInvariant);

    // A time of day is stored as a moment of the first day of the workbook's calendar, which starts in 1900 or in 1904.
    private static readonly DateTime DayZero = new(1904, 1, 1);

    // The calendar of 1900 has a 29 February that never was, so it is one day ahead before this.
    private static readonly DateTime AfterLeapDay = new(1900, 3, 1);

    private readonly Dictionary<int, Shown> _formats = [];

    /// <summary>A cell that the library took for a date. It knows the calendar of 1904 as "1", but not as "true".</summary>
    public string TextOf(DateTime date, int column) =>
        Spell(date1904 == "true" ? date.AddDays(date < AfterLeapDay ? DaysTo1904 - 1 : DaysTo1904) : date, ShownIn(column));

    /// <summary>A cell that the library took for a number, as it does East Asian dates. Null if it is one.</summary>
    public string? TextOf(double number, int column) =>
        number is >= 0 and <= LastDay && ShownIn(column) is { IsDate: true } shown
            ? Spell(DateTime.FromOADate(date1904 is "1" or "true" ? number + DaysTo1904 : number), shown)
            : null;

    private static string Spell(DateTime date, Shown shown) =>
        !shown.HasTime && date.TimeOfDay == TimeSpan.Zero ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
        : !shown.HasDay && date.Date <= DayZero ? date.ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture)
        : DateText.Format(date);

    private Shown ShownIn(int column)
    {
        int format = reader.GetNumberFormatIndex(column);
        if (!_formats.TryGetValue(format, out Shown shown))
        {
            string codes = Decoration.Replace(reader.GetNumberFormatString(column) ?? "", "").ToUpperInvariant();

            // These formats are built in, and a workbook does not spell them out.
            bool isEastAsian = codes.Length == 0 && format is (>= 27 and <= 36) or (>= 50 and <= 58);
            shown = new Shown(
                IsDate: isEastAsian || (codes.Contains('M') && codes.Contains('D') && codes.IndexOfAny(['0', '#']) < 0),
                HasDay: codes.IndexOfAny(['Y', 'D']) >= 0,
                HasTime: codes.IndexOfAny(['H', 'S']) >= 0
            );
            _formats[format] = shown;
        }

        return shown;
    }

    private readonly record struct Shown(bool IsDate, bool HasDay, bool HasTime);
}

using System.Globalization;
using SkimSketch.Rows;
using SkimSketch.Tests.Sources;

namespace SkimSketch.Tests.Rows;

public class AmountTests
{
    [Theory]
    [InlineData("$1,200.00", "en-US", 1200.0)]
    [InlineData("($200.00)", "en-US", -200.0)]
    [InlineData("$ (1,200.50)", "en-US", -1200.5)]
    [InlineData("-$.50", null, -0.5)]
    [InlineData("$-5", null, -5.0)]
    [InlineData("$ -", null, 0.0)]
    [InlineData("US$5", null, 5.0)]
    [InlineData("200.25-", null, -200.25)]
    [InlineData("1.200,50 \u20AC", "de-DE", 1200.5)]
    [InlineData("(1.200,50\u00A0EUR)", "de-DE", -1200.5)]
    [InlineData("\u22121\u202F200,50 kr", "sv-SE", -1200.5)]
    [InlineData("kr.1.200", "da-DK", 1200.0)]
    [InlineData("CHF-1'200.50", "de-CH", -1200.5)]
    [InlineData("\u20B912,34,567", "en-IN", 1234567.0)]
    [InlineData("$1,200.00", null, null)]
    [InlineData("$1,200.00", "de-DE", null)]
    [InlineData("$1.2M", null, null)]
    [InlineData("5 MIN", null, null)]
    [InlineData("5%", null, null)]
    [InlineData("50\u00A2", null, null)]
    [InlineData("(-5)", null, null)]
    [InlineData("(5", null, null)]
    [InlineData("((5", null, null)]
    [InlineData("--5", null, null)]
    [InlineData("5-6", null, null)]
    [InlineData("$5 EUR", null, null)]
    [InlineData("-", null, null)]
    [InlineData("$", null, null)]
    public void Money_is_read_or_refused(string text, string? culture, double? amount)
    {
        var money = new MoneyText(culture is null ? null : new CultureInfo(culture));
        Assert.Equal(amount, money.TryParse(System.Text.Encoding.UTF8.GetBytes(text), out double value, out _) ? value : null);
    }

    [Theory]
    [InlineData("k;v\na;1.234\na;3.567", null, "line 2: 'v' is '1.234'")]
    [InlineData("k,v\na,25\na,1.200", null, "line 3: 'v' is '1.200'")]
    [InlineData("k,v\na,\u20AC1.234", null, "-Culture")]
    [InlineData("k,v\na,$1\na,2 EUR", null, "in '$' and in 'EUR'")]
    [InlineData("k;v\na;1.200\na;25", "de-DE", null)]
    [InlineData("k;v\na;1.200\na;25", "en-US", null)]
    [InlineData("k;v\na;1.200\na;0.125", null, null)]
    [InlineData("k;v\na;1.200\na;2.5", null, null)]
    [InlineData("k,v\na,1.200\na,25.000\na,0", null, null)]
    [InlineData("k,v\na,1.234\na,25", null, null)]
    public void A_sum_that_may_be_wrong_says_so(string text, string? culture, string? warning)
    {
        using var file = new TextFile(text);
        List<string> warnings = [];
        var table = new Table(file.Path) { Key = ["k"], Value = "v", Culture = culture is null ? null : new CultureInfo(culture) };
        table.ToSketch(warnings.Add);
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, given => Assert.Contains(warning!, given, StringComparison.Ordinal));
    }
}

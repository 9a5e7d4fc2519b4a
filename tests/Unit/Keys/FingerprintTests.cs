using System.Globalization;
using System.IO.Hashing;
using System.Text;
using CsCheck;
using SkimSketch.Keys;

namespace SkimSketch.Tests.Keys;

public class FingerprintTests
{
    private static readonly KeyRules Default = new SketchOptions().KeyRules;

    // Saved sketches hold these numbers. If one changes, they no longer join with new sketches.
    [Theory]
    [InlineData(KeyType.Text, "Ann", "ann", "438fd75c6d51053c")]
    [InlineData(KeyType.Text, " JOS\u00C9\u00A0", "jose\u0301", "d6f8a96eeecce2ae")]
    [InlineData(KeyType.Number, "-007.50e1", "-75", "18e89819c2efa59f")]
    [InlineData(KeyType.Date, "2026-03-04T12:00:00+02:00", "2026-03-04T10:00:00Z", "636f19d0c7022e29")]
    [InlineData(
        KeyType.Guid,
        "{8E5B1C52-77A3-4F0E-B6D1-C94A20F3E86B}",
        "8e5b1c52-77a3-4f0e-b6d1-c94a20f3e86b",
        "dde58761f1e2c9b5"
    )]
    [InlineData(KeyType.IPAddress, "::ffff:192.0.2.1", "C0000201", "af5de373ccfbfbe2")]
    public void Fingerprints_are_pinned(KeyType type, string key, string normalForm, string fingerprint)
    {
        ulong actual = new KeyEncoder(Default with { Type = type }).Encode([key])!.Value;
        Assert.Equal(XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(normalForm), 0x536B696D), actual);
        Assert.Equal(fingerprint, $"{actual:x16}");
    }

    [Theory]
    [InlineData(KeyType.IPAddress, "192.0.2.1:443", "C0000201")]
    [InlineData(KeyType.IPAddress, "[2001:db8::1]:443", "20010DB8000000000000000000000001")]
    [InlineData(KeyType.IPAddress, "2001:db8::1:443", "20010DB8000000000000000000010443")]
    [InlineData(KeyType.MacAddress, "00-00-5e-00-53-01", "00005E005301")]
    [InlineData(KeyType.MacAddress, "0000.5e00.5301", "00005E005301")]
    [InlineData(KeyType.MacAddress, "0:0:5e:0:53:1", "00005E005301")]
    [InlineData(KeyType.Date, @"\/Date(1772409600000)\/", "2026-03-02T00:00:00Z")]
    [InlineData(KeyType.Date, "/Date(1772409600000+0100)/", "2026-03-02T00:00:00Z")]
    public void Other_spellings_have_the_same_normal_form(KeyType type, string key, string normalForm) =>
        Assert.Equal(
            XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(normalForm), Default.Seed),
            new KeyEncoder(Default with { Type = type }).Encode([key])
        );

    [Fact]
    public void Parts_are_joined_by_a_byte_that_no_text_has() =>
        Assert.Equal(
            XxHash3.HashToUInt64([(byte)'a', 0xFF, (byte)'b'], Default.Seed),
            new KeyEncoder(Default).Encode(["A", "b"])
        );

    [Fact]
    public void A_plain_number_has_the_value_that_the_general_parser_gives()
    {
        int plain = 0;
        Gen.Select(Gen.String[Gen.Char["0001234567899.-/:"], 0, 17], Gen.OneOfConst("", "en-US", "de-DE", "fr-FR"), Gen.Int[0, 9])
            .ForAll(5000, input =>
            {
                (string text, string culture, int following) = input;
                var numbers = new NumberText(new CultureInfo(culture));
                byte[] bytes = Encoding.UTF8.GetBytes($"7{text}{new string('7', following)}");
                if (numbers.TryParsePlain(bytes, 1, text.Length, out double quick))
                {
                    Assert.True(numbers.TryParse(bytes.AsSpan(1, text.Length), new ByteBuffer(), out double general), text);
                    Assert.Equal(BitConverter.DoubleToInt64Bits(general), BitConverter.DoubleToInt64Bits(quick));
                    plain++;
                }
            });
        Assert.InRange(plain, 1000, 4000);
    }

    [Fact]
    public void Numbers_read_back_as_themselves() =>
        Gen
            .Double.Where(double.IsFinite)
            .ForAll(500, number =>
            {
                string text = InvariantText.Of(number);
                Assert.Matches(@"^-?(0|[1-9]\d*)(\.\d*[1-9])?$", text);
                Assert.Equal(number + 0.0, double.Parse(text, CultureInfo.InvariantCulture));
            });

    [Theory]
    [InlineData("1,5", null, null)]
    [InlineData("1,5", "en-US", null)]
    [InlineData("1,5", "de-DE", 1.5)]
    [InlineData("1.5", "de-DE", null)]
    [InlineData("1.234,5", "de-DE", 1234.5)]
    [InlineData("1 234,5", "fr-FR", 1234.5)]
    [InlineData("12,34,567", "en-IN", 1234567.0)]
    [InlineData("-.5e1", null, -5.0)]
    [InlineData("NaN", null, null)]
    [InlineData("1e999", null, null)]
    public void Values_follow_their_culture_strictly(string text, string? culture, double? expected)
    {
        var numbers = new NumberText(culture is null ? null : new CultureInfo(culture));
        Assert.Equal(expected, numbers.TryParse(Encoding.UTF8.GetBytes(text), new ByteBuffer(), out double value) ? value : null);
    }

    [Theory]
    [InlineData(KeyType.Date, "03/04/2026")]
    [InlineData(KeyType.Date, "March 4")]
    [InlineData(KeyType.Date, "12:30")]
    [InlineData(KeyType.IPAddress, "7")]
    [InlineData(KeyType.IPAddress, "192.0.2.1:65536")]
    [InlineData(KeyType.IPAddress, "192.0.2.1:")]
    [InlineData(KeyType.IPAddress, "web01:443")]
    [InlineData(KeyType.MacAddress, "00:00:5e:00:53")]
    [InlineData(KeyType.MacAddress, "00:00-5e:00:53:01")]
    [InlineData(KeyType.MacAddress, "192.000.002.001")]
    [InlineData(KeyType.Date, "/Date(999999999999999)/")]
    [InlineData(KeyType.Guid, "ann")]
    public void A_key_that_is_not_of_its_type_is_refused(KeyType type, string key) =>
        Support.Refused(SketchError.InvalidKey, () => new Sketch(new SketchOptions { KeyType = type }).Add(key));
}

using SkimSketch.Compatibility;

namespace SkimSketch.Tests.Sources;

public class WholeBlockTests
{
    [Fact]
    public void One_odd_byte_is_seen_at_any_place_and_none_past_the_end()
    {
        for (int place = 0; place < 100; place++)
        {
            byte[] bytes = new byte[100];
            bytes[place] = 0xC3;
            for (int length = 0; length <= bytes.Length; length++)
            {
                ReadOnlySpan<byte> text = bytes.AsSpan(0, length);
                Assert.Equal(place >= length, WholeBlock.IsAscii(text));
                Assert.Equal(place < length, WholeBlock.Has(text, 0xC3));
                Assert.Equal(place < length ? length - 1 : length, WholeBlock.Count(text, 0));
            }
        }
    }
}

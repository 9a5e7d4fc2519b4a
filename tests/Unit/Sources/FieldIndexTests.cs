using System.Text;
using SkimSketch.Sources.Text;

namespace SkimSketch.Tests.Sources;

public class FieldIndexTests
{
    // Quoted fields are rare in some texts, so that they open and close at the edges of stretches that have no other quote.
    [Theory]
    [InlineData(0, false)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(300, false)]
    [InlineData(300, true)]
    public void Fields_end_where_they_were_written_to_end(int quotedOneIn, bool hasDoubledQuotes)
    {
        var random = new Random(quotedOneIn);
        for (int trial = 0; trial < 200; trial++)
        {
            var text = new StringBuilder();
            List<int> ends = [-1];
            List<int> rowEnds = [0];
            bool isPlain = true;
            int longest = 1 << random.Next(7);
            for (int left = random.Next(2000); left >= 0; left--)
            {
                if (quotedOneIn > 0 && random.Next(quotedOneIn) == 0)
                {
                    int length = random.Next(random.Next(100) == 0 ? 3000 : longest);
                    string content = new(random.GetItems<char>(hasDoubledQuotes ? "ab,\n\"" : "ab,\n", length));
                    text.Append('"').Append(content.Replace("\"", "\"\"", StringComparison.Ordinal)).Append('"');
                    isPlain &= !content.Contains('"', StringComparison.Ordinal);
                }
                else
                {
                    text.Append('x', random.Next(longest));
                }

                ends.Add(text.Length);
                text.Append(left == 0 ? '\n' : ",,,\r\n"[random.Next(5)]);
                if (text[^1] != ',')
                {
                    rowEnds.Add(ends.Count - 1);
                }
            }

            // What follows the text must not count.
            byte[] data = Encoding.ASCII.GetBytes(text + new string(random.GetItems<char>("\",\n", BlockParser.Padding)));
            var index = new FieldIndex((byte)',', hasQuotes: true);
            Assert.Equal(text.Length, index.Build(data, text.Length, isFinal: true));
            Assert.Equal(ends, index.Ends.Take(ends.Count));
            Assert.Equal(rowEnds, index.RowEnds.Take(index.RowCount + 1));
            Assert.Equal(isPlain, index.HasPlainQuotes);
        }
    }
}

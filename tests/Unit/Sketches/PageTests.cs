using SkimSketch.Sketches.Pages;

namespace SkimSketch.Tests.Sketches;

public class PageTests
{
    [Theory]
    [InlineData(20, 1, 1)]
    [InlineData(3000, 1, 1)]
    [InlineData(3000, 1, 40)]
    [InlineData(3000, -3, 3)]
    [InlineData(60_000, 1, 1)]
    [InlineData(60_000, 1000, 1010)]
    [InlineData(500, -(1L << 50), 1L << 50)]
    public void A_page_gives_back_its_rows_at_the_resolution_that_fits(int rows, long least, long most)
    {
        var random = new Random(rows);
        for (int round = 0; round < 10; round++)
        {
            (uint Position, long Count)[] added =
            [
                .. Enumerable
                    .Range(0, random.Next(rows / 2, rows))
                    .Select(_ => ((uint)random.Next(1 << Cells.MostBits), random.NextInt64(least, most + 1))),
            ];
            var cells = new Cells();
            cells.Reset(Cells.MostBits);
            Array.ForEach(added, row => cells.Append(row.Position, row.Count));
            cells.Sort();
            var page = new byte[random.Next(900, 3000)];
            int length = PageCode.Pack(cells, page);

            // What lies beyond its length is not saved, so it must not matter.
            random.NextBytes(page.AsSpan(length));
            var read = new Cells();
            PageCode.Unpack(page, read);
            (uint, long)[] expected =
            [
                .. added
                    .GroupBy(row => row.Position >> (Cells.MostBits - read.Bits))
                    .Select(cell => (cell.Key, Count: cell.Sum(row => row.Count)))
                    .Where(cell => cell.Count != 0)
                    .Order(),
            ];
            Assert.Equal(expected, read.Positions.ToArray().Zip(read.Counts.ToArray()));
            Assert.InRange(length, read.Bits == Cells.MostBits ? 0 : page.Length / 3, page.Length);
        }
    }

    [Fact]
    public void Any_bytes_unpack_to_cells_in_order_and_within_the_page()
    {
        var random = new Random(1);
        var cells = new Cells();
        int nonEmpty = 0;
        for (int round = 0; round < 3000; round++)
        {
            var page = new byte[random.Next(32, 400)];
            random.NextBytes(page);
            page[1] %= 6;
            page[3] %= 4;
            page[4] %= (byte)(round % 2 == 0 ? 8 : 255);
            page[6] %= 2;
            PageCode.Unpack(page, cells);
            uint[] positions = cells.Positions.ToArray();
            Assert.Equal(positions.Distinct().Order(), positions);
            Assert.DoesNotContain(positions, position => position >= 1u << cells.Bits);
            nonEmpty += positions.Length > 0 ? 1 : 0;
        }

        Assert.InRange(nonEmpty, 1000, 3000);
    }
}

using SkimSketch.Sources;

namespace SkimSketch.Tests.Sources;

internal static class TextCase
{
    /// <summary>Reads a text whole and in tiny blocks, and checks its rows and what was said about it.</summary>
    /// <param name="text">The file.</param>
    /// <param name="fields">The columns to read, with commas between.</param>
    /// <param name="rows">The rows, as <see cref="JsonFile"/> writes them.</param>
    /// <param name="said">A pattern for the warnings and bad rows. Null if there must be none.</param>
    /// <param name="options">What the user says.</param>
    public static void Check(string text, string fields, string rows, string? said = null, ReadOptions? options = null)
    {
        foreach (int blockSize in new[] { 1 << 16, 1, 23 })
        {
            var read = new JsonFile(text, fields, (options ?? new ReadOptions()) with { BlockSize = blockSize });
            Assert.Equal(rows, read.ToString());
            if (said is null)
            {
                Assert.Equal("", SaidOf(read));
            }
            else
            {
                Assert.Matches(said, SaidOf(read));
            }
        }
    }

    public static string SaidOf(JsonFile read) =>
        string.Join('\n', read.Observer.Warnings.Concat(read.Observer.BadRows.Select(error => error.Message)));
}

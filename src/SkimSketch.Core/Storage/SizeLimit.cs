using System.Runtime.InteropServices;

namespace SkimSketch.Storage;

/// <summary>The limit of <c>ulimit -f</c>. A write beyond it does not fail: it kills the process.</summary>
internal static class SizeLimit
{
    private const int FileSize = 1;

    public static void Check(long bytes)
    {
        var limits = new UIntPtr[2];
        if (!FileStatus.IsWindows && GetLimit(FileSize, limits) == 0 && (ulong)bytes > (ulong)limits[0])
        {
            throw new SketchException(
                SketchError.FileAccess,
                $"The sketch takes {Display.Number(bytes)} bytes, and this process may write no file over "
                    + $"{Display.Number((long)(ulong)limits[0])}. Raise ulimit -f. The old file is unchanged."
            );
        }
    }

    [DllImport("libc", EntryPoint = "getrlimit")]
    private static extern int GetLimit(int resource, [Out] UIntPtr[] limits);
}

using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text;

namespace SkimSketch.Storage;

/// <summary>Replaces a file so that a crash at any moment leaves the old content or the new.</summary>
internal static class AtomicFile
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(10);

    private static bool IsWindows => RuntimeInformation.IsOSPlatform(OSPlatform.Windows);

    /// <summary>The file that a link points to: replacing the link itself would cut it off from its target.</summary>
    public static string Resolve(string path) =>
#if NET
        (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null) ??
#endif
        Path.GetFullPath(path);

    /// <summary>
    /// Keeps other writers out until disposed; the system lets go when a process dies. The lock is on a file of its own,
    /// because the data file is replaced. That file stays: deleting it would let two writers lock two different files.
    /// </summary>
    public static IDisposable Lock(string path, CancellationToken cancellation)
    {
        string lockPath = Sibling(path, "lock");
        for (DateTime deadline = DateTime.UtcNow + LongestWait; ; cancellation.WaitHandle.WaitOne(20))
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                // Read access is enough to lock, and works on a lock file that another account made.
                return new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
            }
            catch (IOException error)
                when (error.GetType() == typeof(IOException) && File.Exists(lockPath) && DateTime.UtcNow < deadline)
            {
                // Another writer has it.
            }
        }
    }

    /// <summary>Writes beside the file, flushes to disk, and renames over it.</summary>
    public static void Write(string path, byte[] content)
    {
        string temporary = Sibling(path, $"{Guid.NewGuid():N}.tmp");
        try
        {
            using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None))
            {
#if NET
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(path));
                }
#endif
                file.Write(content, 0, content.Length);
                file.Flush(flushToDisk: true);
            }

            Rename(temporary, path);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }

        RemoveLeftovers(path);
    }

    // The leading dot keeps these out of listings on Unix, and the ending out of *.sketch.
    private static string Sibling(string path, string ending) =>
        Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}.{ending}");

    private static void Rename(string from, string to)
    {
        if (IsWindows)
        {
            // File.Replace takes several steps there, and File.Move on .NET Framework cannot overwrite. A virus scanner
            // or a reader may hold the old file for a moment.
            const int ReplaceExisting = 1,
                WriteThrough = 8;
            if (File.Exists(to))
            {
                new FileInfo(to).IsReadOnly = false;
            }

            for (int attempt = 0; !MoveFileExW(from, to, ReplaceExisting | WriteThrough); attempt++)
            {
                var error = new Win32Exception();
                Thread.Sleep(attempt < 50 ? 100 : throw new IOException(error.Message, error));
            }

            return;
        }

        if (Rename(Native(from), Native(to)) != 0)
        {
            throw new IOException(new Win32Exception().Message);
        }

        // The rename is durable only once the folder is flushed. Not every file system allows that, and the data is safe
        // either way.
        if (Open(Native(Path.GetDirectoryName(to)!), 0) is var folder and >= 0)
        {
            _ = Fsync(folder);
            _ = Close(folder);
        }

        static byte[] Native(string path) => Encoding.UTF8.GetBytes(path + "\0");
    }

    // What a killed writer left. No live one takes an hour.
    private static void RemoveLeftovers(string path)
    {
        try
        {
            foreach (
                string leftover in Directory
                    .GetFiles(Path.GetDirectoryName(path)!, Path.GetFileName(Sibling(path, new string('?', 32) + ".tmp")))
                    .Where(file => File.GetLastWriteTimeUtc(file) < DateTime.UtcNow.AddHours(-1))
            )
            {
                File.Delete(leftover);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The write itself has succeeded.
        }
    }

    [DllImport("kernel32", CharSet = CharSet.Unicode, SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static extern bool MoveFileExW(string from, string to, int flags);

    [DllImport("libc", EntryPoint = "rename", SetLastError = true)]
    private static extern int Rename(byte[] from, byte[] to);

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync")]
    private static extern int Fsync(int descriptor);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);
}

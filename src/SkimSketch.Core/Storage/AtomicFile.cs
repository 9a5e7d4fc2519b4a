using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SkimSketch.Storage;

/// <summary>Replaces a file so that a crash at any moment leaves the old content or the new.</summary>
internal static class AtomicFile
{
    public static TimeSpan UsualWait { get; } = TimeSpan.FromMinutes(10);

    /// <summary>The file that a link points to: replacing the link itself would cut it off from its target.</summary>
    /// <exception cref="SketchException">It is a pipe or a device, which a rename would destroy.</exception>
    public static string Resolve(string path)
    {
        string full = Path.GetFullPath(path);
        if (FileStatus.Of(full) is { IsRegular: false })
        {
            throw new SketchException(SketchError.FileAccess, "This is a pipe or device. Only a regular file can be written.");
        }

#if NET
        return new FileInfo(full).LinkTarget is null ? full : File.ResolveLinkTarget(full, returnFinalTarget: true)!.FullName;
#else
        return FileStatus.IsWindows ? FileStatus.ForWindows(full) : full;
#endif
    }

    public static string LockOf(string path) => Sibling(path, "lock");

    /// <summary>Whether anyone has ever locked the file.</summary>
    public static bool HasLock(string path) => File.Exists(LockOf(path));

    /// <summary>
    /// Keeps other writers out until disposed; the system lets go when a process dies. The lock is on a file of its own,
    /// because the data file is replaced. That file stays: deleting it would let two writers lock two different files.
    /// </summary>
    public static IDisposable Lock(string path, TimeSpan longestWait, CancellationToken cancellation)
    {
        string lockPath = LockOf(path);
        var waited = Stopwatch.StartNew();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return OpenLock(lockPath, path);
            }
            catch (IOException error) when (error.GetType() == typeof(IOException) && File.Exists(lockPath))
            {
                if (waited.Elapsed >= longestWait)
                {
                    throw new SketchException(
                        SketchError.FileAccess,
                        $"Another run still holds it after {Display.Number((long)longestWait.TotalSeconds)} s, so nothing was "
                            + "read or saved. Run again when that one has ended; with -Store, -Timeout sets the wait.",
                        new TimeoutException(error.Message, error)
                    );
                }
            }

            cancellation.WaitHandle.WaitOne(20);
        }
    }

    /// <summary>Writes beside the file, flushes to disk, and renames over it. The file keeps its owner and permissions.</summary>
    public static void Write(string path, byte[] content)
    {
        string temporary = Sibling(path, $"{Guid.NewGuid():N}.tmp");
        SizeLimit.Check(content.Length);
        try
        {
            using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None))
            {
                FilePermissions.Copy(path, temporary);
                file.Write(content, 0, content.Length);
                file.Flush(flushToDisk: true);
            }

            Rename(temporary, path);
        }
        catch (ArgumentOutOfRangeException error)
        {
            // This is how .NET reports EFBIG.
            throw new IOException("The file system allows no file of this size. The old file is unchanged.", error);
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

    // The leading dot keeps these out of listings on Unix, and the ending out of *.sketch. A name has at most 255 bytes.
    private static string Sibling(string path, string ending)
    {
        string name = Path.GetFileName(path);
        name = System.Text.Encoding.UTF8.GetByteCount(name) + 1 + 1 + ending.Length > 255 ? Display.Cut(name, 64) : name;
        string sibling = Path.Combine(Path.GetDirectoryName(path)!, $".{name}.{ending}");
        return FileStatus.IsWindows ? FileStatus.ForWindows(sibling) : sibling;
    }

    // Read access is enough to lock on a local disk, and works on a lock file that another account made. NFS locks only
    // for a writer, and .NET takes its refusal for a lock.
    private static FileStream OpenLock(string lockPath, string path)
    {
        bool isNew = !File.Exists(lockPath);
        FileStream held;
        try
        {
            held = new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (UnauthorizedAccessException) when (File.Exists(lockPath))
        {
            return new FileStream(lockPath, FileMode.Open, FileAccess.Read, FileShare.None);
        }

        if (isNew && !FileStatus.IsWindows)
        {
            FilePermissions.Copy(path, lockPath);
        }

        return held;
    }

    private static void Rename(string from, string to)
    {
        if (FileStatus.IsWindows)
        {
            RenameOnWindows(from, FileStatus.ForWindows(to));
            return;
        }

        if (Rename(FileStatus.ForUnix(from), FileStatus.ForUnix(to)) != 0)
        {
            throw new IOException(new Win32Exception().Message);
        }

        // The rename is durable only once the folder is flushed. Not every file system allows that, and the data is safe
        // either way.
        if (Open(FileStatus.ForUnix(Path.GetDirectoryName(to)!), 0) is var folder and >= 0)
        {
            _ = Fsync(folder);
            _ = Close(folder);
        }
    }

    // ReplaceFile takes several steps, and a failure between them leaves no file under the name. File.Move on .NET Framework
    // cannot overwrite. A virus scanner or a reader may hold the old file for a moment.
    private static void RenameOnWindows(string from, string to)
    {
        const int ReplaceExisting = 1;
        const int WriteThrough = 8;
        if (File.Exists(to))
        {
            new FileInfo(to).IsReadOnly = false;
        }

        for (int attempt = 0; !MoveFileExW(from, to, ReplaceExisting | WriteThrough); attempt++)
        {
            var error = new Win32Exception();
            Thread.Sleep(attempt < 50 ? 100 : throw new IOException(error.Message, error));
        }
    }

    // What a killed writer left. No live one takes an hour.
    private static void RemoveLeftovers(string path)
    {
        try
        {
            string pattern = Path.GetFileName(Sibling(path, "")) + new string('?', 32) + ".tmp";
            foreach (string leftover in Directory.GetFiles(Path.GetDirectoryName(path)!, pattern))
            {
                if (File.GetLastWriteTimeUtc(leftover) < DateTime.UtcNow.AddHours(-1))
                {
                    File.Delete(leftover);
                }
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

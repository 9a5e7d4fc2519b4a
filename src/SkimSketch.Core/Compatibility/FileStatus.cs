using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SkimSketch.Compatibility;

/// <summary>What the system knows of a file and .NET does not tell. Links are followed.</summary>
/// <param name="Identity">The same under every name of the file, and after a rename. Zero if the system gives none.</param>
/// <param name="IsRegular">Whether it is no folder, pipe, socket or device.</param>
/// <param name="Owner">The user, on Unix.</param>
/// <param name="Group">The group, on Unix.</param>
/// <param name="Mode">The permission bits, on Unix.</param>
internal readonly record struct FileStatus(ulong Identity, bool IsRegular, uint Owner = 0, uint Group = 0, int Mode = 0)
{
    private const int TypeMask = 0xF000;
    private const int RegularType = 0x8000;

    /// <summary>When it was made, on Windows, where ReFS may give two files one number.</summary>
    private ulong Created { get; init; }

    public static bool IsWindows => RuntimeInformation.IsOSPlatform(OSPlatform.Windows);

    /// <summary>Null if there is no such file, or the system cannot say.</summary>
    public static FileStatus? Of(string path)
    {
        try
        {
            return IsWindows ? OnWindows(path)
                : RuntimeInformation.IsOSPlatform(OSPlatform.OSX) ? OnMac(path)
                : OnLinux(path);
        }
        catch (Exception error) when (error is EntryPointNotFoundException or DllNotFoundException)
        {
            return null;
        }
    }

    /// <summary>The first path of each file, told by its identity or else by the path as the system compares it.</summary>
    public static string[] Distinct(IEnumerable<string> paths) => [.. paths.GroupBy(KeyOf).Select(names => names.First())];

    /// <summary>A path as the C library takes it.</summary>
    public static byte[] ForUnix(string path) => Encoding.UTF8.GetBytes(path + "\0");

    /// <summary>A full path in the form that Windows takes at any length.</summary>
    public static string ForWindows(string path) =>
        path.Length < 240 || path.StartsWith(@"\\?\", StringComparison.Ordinal) ? path
        : path.StartsWith(@"\\", StringComparison.Ordinal) ? @"\\?\UNC\" + path.Substring(2)
        : @"\\?\" + path;

    private static string KeyOf(string path) =>
        Of(path) is { Identity: not 0 } status ? $"\0{status.Identity} {status.Created}"
        : IsWindows ? path.ToUpperInvariant()
        : path;

    private static ulong IdentityOf(ulong volume, ulong number, ulong birth) =>
        number is 0 or ulong.MaxValue ? 0 : XxHash3.HashToUInt64(MemoryMarshal.AsBytes<ulong>([volume, number, birth])) | 1;

    // struct statx has one layout on every processor. Inode numbers are reused at once, so the time of birth goes with them.
    private static FileStatus? OnLinux(string path)
    {
        const int CurrentFolder = -100;
        const uint TypeOwnerAndInode = 0x11B;
        const uint BirthTime = 0x800;
        var status = new byte[256];
        if (Statx(CurrentFolder, ForUnix(path), 0, TypeOwnerAndInode | BirthTime, status) != 0)
        {
            return null;
        }

        bool hasBirth = (BitConverter.ToUInt32(status, 0) & BirthTime) != 0;
        ulong birth = hasBirth ? (BitConverter.ToUInt64(status, 80) << 30) + BitConverter.ToUInt32(status, 88) : 0;
        return new FileStatus(
            IdentityOf(BitConverter.ToUInt64(status, 136), BitConverter.ToUInt64(status, 32), birth),
            (BitConverter.ToUInt16(status, 28) & TypeMask) == RegularType,
            BitConverter.ToUInt32(status, 20),
            BitConverter.ToUInt32(status, 24),
            BitConverter.ToUInt16(status, 28) & ~TypeMask
        );
    }

    // struct stat with 64-bit inodes, which on Intel has an entry point of its own.
    private static FileStatus? OnMac(string path)
    {
        var status = new byte[256];
        bool isIntel = RuntimeInformation.ProcessArchitecture == Architecture.X64;
        if ((isIntel ? StatOnIntel(ForUnix(path), status) : Stat(ForUnix(path), status)) != 0)
        {
            return null;
        }

        return new FileStatus(
            IdentityOf(BitConverter.ToUInt32(status, 0), BitConverter.ToUInt64(status, 8), 0),
            (BitConverter.ToUInt16(status, 4) & TypeMask) == RegularType,
            BitConverter.ToUInt32(status, 16),
            BitConverter.ToUInt32(status, 20),
            BitConverter.ToUInt16(status, 4) & ~TypeMask
        );
    }

    // BY_HANDLE_FILE_INFORMATION as 13 words. A handle without access rights keeps nobody out; a folder gives none.
    private static FileStatus? OnWindows(string path)
    {
        const int ShareAll = 7;
        const int OpenExisting = 3;
        const int Disk = 1;
        if (path.StartsWith(@"\\.\", StringComparison.Ordinal) && !path.Contains(':'))
        {
            // Opening a named pipe would use up its connection.
            return new FileStatus(0, IsRegular: false);
        }

        using SafeFileHandle file = CreateFileW(ForWindows(path), 0, ShareAll, IntPtr.Zero, OpenExisting, 0, IntPtr.Zero);
        if (file.IsInvalid)
        {
            return null;
        }

        var words = new uint[13];
        bool isOnDisk = GetFileType(file) == Disk;
        bool isKnown = isOnDisk && GetFileInformationByHandle(file, words);
        return new FileStatus(isKnown ? IdentityOf(words[7], ((ulong)words[11] << 32) | words[12], 0) : 0, isOnDisk)
        {
            Created = ((ulong)words[2] << 32) | words[1],
        };
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, uint mask, [Out] byte[] status);

    [DllImport("libc", EntryPoint = "stat")]
    private static extern int Stat(byte[] path, [Out] byte[] status);

    [DllImport("libc", EntryPoint = "stat$INODE64")]
    private static extern int StatOnIntel(byte[] path, [Out] byte[] status);

    [DllImport("kernel32", CharSet = CharSet.Unicode)]
    private static extern SafeFileHandle CreateFileW(
        string path,
        int access,
        int share,
        IntPtr security,
        int disposition,
        int flags,
        IntPtr template
    );

    [DllImport("kernel32")]
    private static extern int GetFileType(SafeFileHandle file);

    [DllImport("kernel32")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static extern bool GetFileInformationByHandle(SafeFileHandle file, [Out] uint[] information);
}

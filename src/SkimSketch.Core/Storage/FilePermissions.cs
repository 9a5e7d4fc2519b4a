using System.Runtime.InteropServices;

namespace SkimSketch.Storage;

/// <summary>Gives a new file the owner and the permissions of the one that it will replace, as far as this account may.</summary>
internal static class FilePermissions
{
    public static void Copy(string from, string to)
    {
        if (!File.Exists(from))
        {
            return;
        }

        if (FileStatus.IsWindows)
        {
            CopyOnWindows(FileStatus.ForWindows(from), to);
            return;
        }

        byte[] target = FileStatus.ForUnix(to);
        if (FileStatus.Of(from) is { } old)
        {
            // Only root may give a file away, but any member of a group may keep that.
            _ = Chown(target, old.Owner, old.Group) == 0 || Chown(target, uint.MaxValue, old.Group) == 0;
            _ = Chmod(target, old.Mode);
        }
#if NET
        else if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(to, File.GetUnixFileMode(from));
        }
#endif

        if (RuntimeInformation.IsOSPlatform(OSPlatform.Linux))
        {
            byte[] name = FileStatus.ForUnix("system.posix_acl_access");
            var list = new byte[64 << 10];
            nint length = GetAttribute(FileStatus.ForUnix(from), name, list, list.Length);
            _ = length > 0 ? SetAttribute(target, name, list, length, 0) : 0;
        }
    }

    // Neither call needs the file to be closed: rights to a descriptor are not subject to sharing.
    private static void CopyOnWindows(string from, string to)
    {
        const int Owner = 1;
        const int Group = 2;
        const int AccessList = 4;
        const int ProtectedFromInheritance = 0x1000;
        const int FileObject = 1;
        const int All = Owner | Group | AccessList;
        if (GetNamedSecurityInfoW(from, FileObject, All, out nint owner, out nint group, out nint list, out _, out nint all) != 0)
        {
            return;
        }

        try
        {
            // The control word follows two bytes of the descriptor's header.
            bool isProtected = (Marshal.ReadInt16(all, 2) & ProtectedFromInheritance) != 0;
            int inheritance = isProtected ? unchecked((int)0x80000000) : 0x20000000;
            if (SetNamedSecurityInfoW(to, FileObject, All | inheritance, owner, group, list, 0) != 0)
            {
                _ = SetNamedSecurityInfoW(to, FileObject, AccessList | inheritance, 0, 0, list, 0);
            }
        }
        finally
        {
            _ = LocalFree(all);
        }
    }

    [DllImport("libc", EntryPoint = "chown")]
    private static extern int Chown(byte[] path, uint owner, uint group);

    [DllImport("libc", EntryPoint = "chmod")]
    private static extern int Chmod(byte[] path, int mode);

    [DllImport("libc", EntryPoint = "getxattr")]
    private static extern nint GetAttribute(byte[] path, byte[] name, [Out] byte[] value, nint size);

    [DllImport("libc", EntryPoint = "setxattr")]
    private static extern int SetAttribute(byte[] path, byte[] name, byte[] value, nint size, int flags);

    [DllImport("advapi32", CharSet = CharSet.Unicode)]
    private static extern int GetNamedSecurityInfoW(
        string path,
        int type,
        int wanted,
        out nint owner,
        out nint group,
        out nint accessList,
        out nint auditList,
        out nint descriptor
    );

    [DllImport("advapi32", CharSet = CharSet.Unicode)]
    private static extern int SetNamedSecurityInfoW(
        string path,
        int type,
        int given,
        nint owner,
        nint group,
        nint accessList,
        nint auditList
    );

    [DllImport("kernel32")]
    private static extern nint LocalFree(nint memory);
}

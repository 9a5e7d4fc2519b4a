#if !NET
using System.Reflection;

namespace SkimSketch.PowerShell.Hosting;

/// <summary>
/// Stands in for binding redirects on Windows PowerShell, where a module cannot have any. .NET Framework loads different
/// versions of an assembly side by side, and asks here only when the exact one is missing.
/// </summary>
/// <remarks>
/// So it cannot keep a library from binding to an older System.Memory that another module has loaded, whose spans are other
/// types than ours. Therefore every library that ships refers to exactly the version that ships, and a test holds that.
/// </remarks>
public static class DependencyResolver
{
    private static readonly string Folder = Path.GetDirectoryName(typeof(DependencyResolver).Assembly.Location);
    private static int _isRegistered;

    public static void Register()
    {
        if (Interlocked.Exchange(ref _isRegistered, 1) == 0)
        {
            AppDomain.CurrentDomain.AssemblyResolve += Resolve;
        }
    }

    // Other modules' requests are left to them. The runtime does not always say who asks; then a request is ours only if
    // one of our assemblies refers to exactly that version.
    private static Assembly? Resolve(object sender, ResolveEventArgs request)
    {
        string path = Path.Combine(Folder, new AssemblyName(request.Name).Name + ".dll");
        IEnumerable<Assembly> askers = request.RequestingAssembly is { } asker
            ? [asker]
            : AppDomain.CurrentDomain.GetAssemblies();
        bool isOurs =
            File.Exists(path)
            && askers.Any(assembly =>
                !assembly.IsDynamic
                && assembly.Location.StartsWith(Folder, StringComparison.OrdinalIgnoreCase)
                && assembly.GetReferencedAssemblies().Any(reference => reference.FullName == request.Name)
            );
        return isOurs ? Assembly.LoadFrom(path) : null;
    }
}
#endif

using System.Reflection;
using System.Runtime.Loader;

namespace SkimSketch.Loader;

/// <summary>
/// Loads the module's assemblies from its folder when they are first needed, whichever copies other modules have loaded.
/// It is an assembly of its own because it has to be loaded outside the context.
/// </summary>
/// <param name="name">What the context is found by.</param>
/// <param name="folder">Where the assemblies are.</param>
public sealed class ModuleContext(string name, string folder) : AssemblyLoadContext(name)
{
    /// <inheritdoc/>
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string path = Path.Combine(folder, $"{assemblyName.Name}.dll");
        return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }
}

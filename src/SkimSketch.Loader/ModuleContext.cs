using System.Reflection;
using System.Runtime.InteropServices;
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
    // Copies that were compiled ahead of time suit only one platform and one version of the runtime.
    private readonly string _images =
        Path.Combine(folder, $"{RuntimeInformation.RuntimeIdentifier}-net{Environment.Version.Major}.0");

    /// <inheritdoc/>
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string path = Path.Combine(folder, $"{assemblyName.Name}.dll");
        if (!File.Exists(path))
        {
            return null;
        }

        string image = Path.Combine(_images, Path.GetFileName(path));
        return LoadFromAssemblyPath(File.Exists(image) && StampOf(image) == StampOf(path) ? image : path);
    }

    // In a deterministic build, the time stamp of the PE header is a hash of the content. An image has that of its source,
    // so one that is left from an earlier build shows.
    private static int StampOf(string path)
    {
        const int HeaderOffsetAt = 0x3C;
        const int StampInHeader = 8;
        using var file = new BinaryReader(File.OpenRead(path));
        file.BaseStream.Position = HeaderOffsetAt;
        file.BaseStream.Position = file.ReadInt32() + StampInHeader;
        return file.ReadInt32();
    }
}

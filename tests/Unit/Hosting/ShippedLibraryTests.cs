using Mono.Cecil;

namespace SkimSketch.Tests.Hosting;

/// <summary>The libraries in the built module.</summary>
public class ShippedLibraryTests
{
    [Fact]
    public void For_Windows_PowerShell_all_refer_to_the_very_System_Memory_that_ships()
    {
        using ModuleDefinition shipped = ModuleDefinition.ReadModule(
            Path.Combine(FolderOf("netstandard2.0"), "System.Memory.dll")
        );
        List<string> references = [];
        foreach (string file in Directory.GetFiles(FolderOf("netstandard2.0"), "*.dll"))
        {
            using ModuleDefinition library = ModuleDefinition.ReadModule(file);
            references.AddRange(
                library.AssemblyReferences.Where(name => name.Name == "System.Memory").Select(name => name.FullName)
            );
        }

        Assert.Equal([shipped.Assembly.FullName], references.Distinct());
    }

    [Theory]
    [InlineData("net8.0")]
    [InlineData("netstandard2.0")]
    public void Each_has_a_notice(string framework)
    {
        string notices = File.ReadAllText(Path.Combine(Support.Root, "THIRD-PARTY-NOTICES.md"));
        IEnumerable<string> names = Directory.GetFiles(FolderOf(framework), "*.dll").Select(Path.GetFileNameWithoutExtension);
        Assert.All(
            names.Where(name => !name.StartsWith("SkimSketch", StringComparison.Ordinal)),
            name => Assert.Contains(name, notices)
        );
    }

    private static string FolderOf(string framework) => Path.Combine(Support.Root, "bin", framework);
}

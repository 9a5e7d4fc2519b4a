using System.Text.RegularExpressions;
using Mono.Cecil;

namespace SkimSketch.Tests;

/// <summary>Data goes one way through the library's folders. This checks the compiled code.</summary>
public class LayeringTests
{
    // The errors and their wording, in no folder, come first.
    private static readonly List<string> Order =
    [
        "",
        "Compatibility",
        "Keys",
        "Sources",
        "Sketches",
        "Storage",
        "Rows",
        "Scanning",
        "Estimation",
        "Planning",
        "Reporting",
    ];

    [Fact]
    public void Each_folder_uses_only_those_before_it()
    {
        Dictionary<string, string> publicFolders = FoldersOfRootTypes();
        using ModuleDefinition core = ModuleDefinition.ReadModule(typeof(Sketch).Assembly.Location);
        var uses = core.GetTypes()
            .Where(IsOurs)
            .SelectMany(user => UsedBy(user).SelectMany(Parts).Where(IsOurs).Select(used => (User: user, Used: used)))
            .ToList();

        Assert.Contains(uses, use => FolderOf(use.User) == "Planning" && FolderOf(use.Used) == "Sources");
        Assert.All(uses.Select(use => FolderOf(use.User)).Distinct(), folder => Assert.Contains(folder, Order));
        Assert.Empty(
            uses.Where(use => Order.IndexOf(FolderOf(use.Used)) > Order.IndexOf(FolderOf(use.User)))
                .Select(use => $"{Outermost(use.User).Name} uses {use.Used.Name}")
                .Distinct()
        );

        string FolderOf(TypeReference type) =>
            Outermost(type).Namespace.Split('.') is [_, var folder, ..] ? folder : publicFolders[Outermost(type).Name];
    }

    private static Dictionary<string, string> FoldersOfRootTypes()
    {
        string root = Path.Combine(Support.Root, "src", "SkimSketch.Core");
        Dictionary<string, string> folders = [];
        foreach (string file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            string text = File.ReadAllText(file);
            string folder = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar) is [var top, _, ..] ? top : "";
            if (text.Contains("namespace SkimSketch;", StringComparison.Ordinal))
            {
                foreach (Match declaration in Regex.Matches(text, @"(?m)^(?:public|internal) (?:[a-z]+ )+(\w+)"))
                {
                    folders[declaration.Groups[1].Value] = folder;
                }
            }
        }

        return folders;
    }

    private static TypeReference Outermost(TypeReference type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    private static bool IsOurs(TypeReference type) =>
        !type.IsGenericParameter && Outermost(type).Namespace.StartsWith("SkimSketch", StringComparison.Ordinal);

    private static IEnumerable<TypeReference> Parts(TypeReference? type) =>
        type switch
        {
            null => [],
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(Parts)],
            TypeSpecification wrapper => Parts(wrapper.ElementType),
            _ => [type],
        };

    private static IEnumerable<TypeReference?> UsedBy(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            .. type.Fields.Select(field => field.FieldType),
            .. type.Methods.Select(method => method.ReturnType),
            .. type.Methods.SelectMany(method => method.Parameters).Select(parameter => parameter.ParameterType),
            .. type.Methods.Where(method => method.HasBody)
                .SelectMany(method => method.Body.Instructions)
                .Select(step => step.Operand as TypeReference ?? (step.Operand as MemberReference)?.DeclaringType),
        ];
}

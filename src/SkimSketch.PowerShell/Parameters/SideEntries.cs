using System.Collections;
using System.Globalization;
using System.Reflection;
using SkimSketch.PowerShell.Commands;
using SkimSketch.PowerShell.Objects;
using SkimSketch.Sources;

namespace SkimSketch.PowerShell.Parameters;

/// <summary>Binds the hashtable of a side as PowerShell would bind it to Add-SketchElement.</summary>
internal static class SideEntries
{
    // These say what becomes of the sketch, which for a side the join decides.
    private static readonly string[] NotForSides = ["Against", "Every", "PassThru", "Resume", "Store", "Timeout", "Force"];

    private static readonly PropertyInfo[] Known =
    [
        .. typeof(AddSketchElementCommand)
            .GetProperties()
            .Where(property => property.IsDefined(typeof(ParameterAttribute)) && !NotForSides.Contains(property.Name)),
    ];

    /// <summary>The entries under their parameters' names and types. Null takes back an option of the command.</summary>
    public static Dictionary<string, object?> Read(IDictionary entries, string parameter)
    {
        Dictionary<string, object?> bound = [];
        foreach (DictionaryEntry entry in entries)
        {
            string name = $"{entry.Key}";
            PropertyInfo property =
                Array.Find(Known, known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw SketchException.InvalidOption(
                    $"The hashtable in {parameter} has the entry {Display.Quote(name)}, which is no option of a side. "
                        + $"Choose from: {Display.List(MissingProperty.NearestFirst(name, Known.Select(known => known.Name)))}."
                );
            bound[property.Name] = Values.Unwrap(entry.Value) is null ? null : Convert(entry.Value, property, parameter);
        }

        return bound;
    }

    private static object? Convert(object? value, PropertyInfo property, string parameter)
    {
        try
        {
            foreach (ArgumentTransformationAttribute step in property.GetCustomAttributes<ArgumentTransformationAttribute>())
            {
                value = step.Transform(null, value);
            }

            value = LanguagePrimitives.ConvertTo(value, property.PropertyType, CultureInfo.InvariantCulture);
        }
        catch (Exception error) when (error is PSInvalidCastException or ArgumentTransformationMetadataException)
        {
            throw SketchException.InvalidOption(
                $"The entry {property.Name} in {parameter} is not valid: {Display.Escape(error.Message)}"
            );
        }

        object?[] elements = [.. Values.Elements(value)];
        bool isEmpty = elements.Length == 0 || elements.Any(element => Values.Unwrap(element) is null or "");
        return isEmpty && property.IsDefined(typeof(ValidateNotNullOrEmptyAttribute))
            ? throw SketchException.InvalidOption($"The entry {property.Name} in {parameter} is empty. Fill it, or leave it out.")
            : value;
    }
}

using System.Management.Automation.Runspaces;
using SkimSketch.PowerShell.Objects;

namespace SkimSketch.PowerShell.Hosting;

/// <summary>
/// Lets a sketch cross remoting, jobs and Export-Clixml: it travels as its file format, and is rebuilt on arrival.
/// </summary>
public sealed class SketchSerialization : PSTypeConverter
{
    /// <summary>
    /// Built in code, because a types file is read before the module can load the assemblies that it would name.
    /// </summary>
    public static TypeData[] GetTypeData()
    {
        // A depth of its own keeps a sketch from being reduced to its text when it is nested in another object.
        var live = new TypeData(typeof(Sketch).FullName) { TypeConverter = typeof(SketchSerialization), SerializationDepth = 1 };
        live.Members[SketchBag.StateProperty] = new CodePropertyData(
            SketchBag.StateProperty,
            typeof(SketchSerialization).GetMethod(nameof(GetState))
        )
        {
            IsHidden = true,
        };
        return [live, new TypeData($"Deserialized.{typeof(Sketch).FullName}") { TargetTypeForDeserialization = typeof(Sketch) }];
    }

    public static byte[] GetState(PSObject sketch) => SketchFile.ToBytes((Sketch)sketch.BaseObject);

    public override bool CanConvertFrom(PSObject sourceValue, Type destinationType) => SketchBag.IsBag(sourceValue);

    /// <summary>If this fails, the bag stays a bag, and the cmdlet that is given it says what is wrong.</summary>
    public override object ConvertFrom(
        PSObject sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    )
    {
        try
        {
            return SketchBag.Portable(SketchArgument.One(sourceValue, "The value")).BaseObject;
        }
        catch (SketchException error)
        {
            throw new PSInvalidCastException(error.Message, error);
        }
    }

    public override bool CanConvertFrom(object sourceValue, Type destinationType) => SketchBag.IsBag(sourceValue);

    public override object ConvertFrom(
        object sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    ) => ConvertFrom(PSObject.AsPSObject(sourceValue), destinationType, formatProvider, ignoreCase);

    public override bool CanConvertTo(object sourceValue, Type destinationType) => false;

    public override object ConvertTo(object sourceValue, Type destinationType, IFormatProvider formatProvider, bool ignoreCase) =>
        throw new NotSupportedException();
}

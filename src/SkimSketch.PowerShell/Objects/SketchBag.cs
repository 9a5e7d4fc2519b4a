using System.Runtime.CompilerServices;

namespace SkimSketch.PowerShell.Objects;

/// <summary>
/// A sketch that was deserialized without the module's type data: before the module was loaded, or by a remote session,
/// which has a type table of its own. It is a bag of properties, one of which holds the state.
/// </summary>
internal static class SketchBag
{
    /// <summary>The hidden property that carries a sketch through PowerShell's serializer.</summary>
    public const string StateProperty = "SerializedState";

    private static readonly ConditionalWeakTable<Sketch, PSMemberInfo> Carried = new();
    private static PSMemberInfo? _stateMember;

    public static bool IsBag(object? argument) =>
        Values.Unwrap(argument) is PSObject bag && bag.Properties[StateProperty] is not null;

    /// <summary>The sketch in an argument, be it a bag or the sketch itself; null for anything else.</summary>
    public static Sketch? TryRead(object? argument)
    {
        // The state of a revived bag is a sketch, which turns into a bag again when it travels on.
        for (int depth = 0; depth < 2 && IsBag(argument); depth++)
        {
            argument = ((PSObject)argument!).Properties[StateProperty].Value;
            if (Values.Unwrap(argument) is byte[] bytes)
            {
                return SketchFile.FromBytes(bytes) is [var sketch] ? sketch : null;
            }
        }

        return Values.Unwrap(argument) as Sketch;
    }

    /// <summary>Ties a bag to a live sketch, so that rows fed to it reach the caller's object and not a copy.</summary>
    public static void Revive(PSObject bag)
    {
        lock (bag)
        {
            PSPropertyInfo state = bag.Properties[StateProperty];
            if (Values.Unwrap(state.Value) is Sketch || TryRead(bag) is not { } sketch)
            {
                return;
            }

            state.Value = Portable(sketch);
            foreach (System.Reflection.MethodInfo getter in typeof(LiveProperties).GetMethods().Where(method => method.IsStatic))
            {
                bag.Properties.Remove(getter.Name);
                bag.Properties.Add(new PSCodeProperty(getter.Name, getter));
            }
        }
    }

    /// <summary>
    /// Copies the state property from the type data onto the sketch itself. A remote session serializes <c>$using:</c> and
    /// arguments by its own type table, but it does write an object's own members.
    /// </summary>
    public static PSObject Portable(Sketch sketch)
    {
        PSObject wrapper = sketch.Group is null ? PSObject.AsPSObject(sketch) : Hosting.View.AsGroup(sketch);
        lock (Carried)
        {
            // Only type data can make a member hidden, and only the pipeline's thread sees type data: hence the kept copy.
            if (
                !Carried.TryGetValue(sketch, out _)
                && (_stateMember ??= PSObject.AsPSObject(new Sketch()).Members[StateProperty]) is { } state
            )
            {
                wrapper.Members.Add(state, preValidated: true);
                Carried.Add(sketch, state);
            }
        }

        return wrapper;
    }

    /// <summary>The properties that feeding changes. On a revived bag they hide the values that it arrived with.</summary>
    private static class LiveProperties
    {
        public static string Property(PSObject bag) => Of(bag).Property;

        public static long Count(PSObject bag) => Of(bag).Count;

        public static long NullCount(PSObject bag) => Of(bag).NullCount;

        public static long SkippedCount(PSObject bag) => Of(bag).SkippedCount;

        public static long FilteredCount(PSObject bag) => Of(bag).FilteredCount;

        public static long? DistinctKeys(PSObject bag) => Of(bag).DistinctKeys;

        public static bool IsExact(PSObject bag) => Of(bag).IsExact;

        public static long MemoryUsed(PSObject bag) => Of(bag).MemoryUsed;

        public static bool HasValues(PSObject bag) => Of(bag).HasValues;

        private static Sketch Of(PSObject bag) => TryRead(bag)!;
    }
}

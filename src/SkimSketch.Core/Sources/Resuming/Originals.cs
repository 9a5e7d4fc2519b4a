using System.Text;
using SkimSketch.Sources.Text;

namespace SkimSketch.Sources.Resuming;

/// <summary>
/// Finds out whether the file of a mark still exists. It lasts for one run, and lists each folder at most once.
/// </summary>
internal sealed class Originals
{
    private readonly Dictionary<string, ILookup<ulong, Place>> _folders = [];

    /// <summary>The path of a mark's file, if that is still in its folder and is not the file at hand.</summary>
    public string? PathOf(ReadMark mark, Place? atHand)
    {
        Place place = mark.Place;
        if (atHand?.IsSameFile(place) == true)
        {
            return null;
        }

        Place there = Place.Of(place.Path);
        if (place.IsSameFile(there))
        {
            return place.Path;
        }

        string? renamed = place.Identity == 0 ? null : Listing(place.Folder)[place.Identity].FirstOrDefault()?.Path;
        return renamed ?? (place.IsLocal && atHand?.IsAt(there) != true && File.Exists(place.Path) ? place.Path : null);
    }

    public IEnumerable<Place> In(string folder) => Listing(folder).SelectMany(names => names);

    /// <summary>As <see cref="PathOf"/>, if that file also still has the text that was read.</summary>
    public string? Holder(ReadMark mark, Place? atHand, Encoding? encoding, CancellationToken cancellation)
    {
        string? path = PathOf(mark, atHand);

        // A member of an archive cannot be opened alone, and archives are not written over in place.
        return path is not null && (!File.Exists(path) || Look(path, encoding, window => window.HasTailOf(mark), cancellation))
            ? path
            : null;
    }

    /// <summary>Asks something of a file's text. False if it cannot be read.</summary>
    public static bool Look(string path, Encoding? encoding, Func<TextWindow, bool> ask, CancellationToken cancellation)
    {
        try
        {
            if (FileStatus.Of(path) is { IsRegular: false })
            {
                return false;
            }

            using var text = new DecodedText(path, FileInput.OpenShared(path), encoding);
            return ask(new TextWindow(text, cancellation));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SketchException or ArgumentException)
        {
            return false;
        }
    }

    private ILookup<ulong, Place> Listing(string folder)
    {
        if (!_folders.TryGetValue(folder, out ILookup<ulong, Place>? listing))
        {
            string[] files;
            try
            {
                files = Directory.GetFiles(folder);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                files = [];
            }

            listing = files.Select(Place.Of).ToLookup(file => file.Identity);
            _folders[folder] = listing;
        }

        return listing;
    }
}

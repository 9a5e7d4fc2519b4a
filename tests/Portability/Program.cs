using System.Globalization;
using SkimSketch;
using SkimSketch.Portability;
using SkimSketch.Rows;
using SkimSketch.Scanning;
using SkimSketch.Sources;

// Usage: FOLDER [FILE...]. Saves each recipe, a sketch of awkward keys and the column sketches of each file in the folder,
// and prints each one's self-join.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
foreach (string name in Recipes.Names)
{
    Save(name, Recipes.Make(name));
}

var awkward = new Sketch();
Array.ForEach<object>(
    [
        "Jos\u00E9",
        "\u0130STANBUL",
        "\uD55C",
        "\U00010400",
        0.1 + 0.2,
        1e21,
        1.5f,
        2.50m,
        new DateTime(2026, 3, 4, 5, 6, 7, DateTimeKind.Utc),
        new byte[] { 1, 171 },
    ],
    key => awkward.Add(key)
);
Save("awkward", awkward);

foreach (string file in args.Skip(1))
{
    var sink = new ColumnSketches(new RowSpec(), new Sketch(new SketchOptions { Memory = 16 << 10 }));
    try
    {
        new Scan(sink, new ReadOptions(), new QuietObserver(), CancellationToken.None).Read(new FileInput(file));
        Save(Path.GetFileName(file), [.. sink.Results]);
    }
    catch (SketchException error)
    {
        Console.WriteLine($"{Path.GetFileName(file)} {error.Error}");
    }
}

void Save(string name, params Sketch[] sketches)
{
    string path = Path.Combine(args[0], name + ".sketch");
    SketchFile.Save(path, sketches);
    Console.WriteLine(
        $"{name} {string.Join(" ", SketchFile.Load(path).Select(sketch => $"{Join.Estimate(sketch, sketch).Estimate:G12}"))}"
    );
}

using SkimSketch;

// Joins two files: dotnet run -- ../data/logons.csv User ../data/staff.csv Login
if (args is not [var leftPath, var leftKey, var rightPath, var rightKey])
{
    Console.Error.WriteLine("Give the left file and its key column, and then the right file and its key column.");
    return 2;
}

try
{
    var join = new TableJoin(new Table(leftPath) { Key = [leftKey] }, new Table(rightPath) { Key = [rightKey] });
    JoinEstimate rows = join.Estimate();
    Console.WriteLine($"Rows: {rows.Estimate:F0}, between {rows.LowerBound:F0} and {rows.UpperBound:F0}");
    foreach (string warning in join.Warnings)
    {
        Console.Error.WriteLine(warning);
    }

    foreach (JoinKey key in join.UnmatchedKeys(top: 5))
    {
        Console.WriteLine($"No partner: {key.Key}, {key.LeftCount:F0} row(s)");
    }

    return 0;
}
catch (SketchException failure)
{
    Console.Error.WriteLine($"{failure.Error}: {failure.Message}");
    return 1;
}

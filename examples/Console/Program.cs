using SkimSketch;

// A million orders against half a million customers, in 256 KB a side.
var options = new SketchOptions { Memory = 256 << 10 };
Sketch orders = new(options),
    customers = new(options);
for (int order = 0; order < 1_000_000; order++)
{
    orders.Add($"customer{order % 600_000}", value: 2.5);
}

for (int customer = 0; customer < 500_000; customer++)
{
    customers.Add($"customer{customer}");
}

foreach (JoinAggregate aggregate in new[] { JoinAggregate.Count, JoinAggregate.Sum })
{
    JoinEstimate join = Join.Estimate(orders, customers, new JoinQuery { Aggregate = aggregate });
    Console.WriteLine($"{aggregate}: {join.Estimate:F0}, between {join.LowerBound:F0} and {join.UpperBound:F0}");
}

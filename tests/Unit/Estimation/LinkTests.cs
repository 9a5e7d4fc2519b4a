using SkimSketch.Estimation.Investigation.Links;

namespace SkimSketch.Tests.Estimation;

public class LinkTests
{
    // Every id counts from 1, and three tables are of one size, so that the values alone cannot tell the links.
    private static readonly (string Name, int Rows, string[] Parents)[] Library =
    [
        ("cities", 40, []),
        ("categories", 40, []),
        ("publishers", 40, ["city"]),
        ("branches", 6, ["city"]),
        ("members", 900, ["city", "branch"]),
        ("books", 2500, ["category", "publisher"]),
        ("loans", 6000, ["book", "member", "branch"]),
    ];

    private static readonly string[] Singular = ["city", "category", "publisher", "branch", "member", "book", "loan"];

    [Theory]
    [InlineData("id", "{0}_id", 4 << 20)]
    [InlineData("id", "{0}_id", 16 << 10)]
    [InlineData("{0}ID", "{0}ID", 4 << 20)]
    [InlineData("{0}key", "{0}key", 4 << 20)]
    [InlineData("Id", "home_{0}No", 4 << 20)]
    [InlineData("id_{0}", "fk_{0}", 4 << 20)]
    public void Names_tell_columns_of_small_integers_apart(string own, string foreign, int memory)
    {
        var random = new Random(5);
        var options = new SketchOptions { Memory = memory, NoKeyNames = true };
        List<SketchedTable> tables = [];
        List<string> links = [];
        foreach (((string name, int rows, string[] parents), string thing) in Library.Zip(Singular))
        {
            List<Sketch> columns = [Column(own.Replace("{0}", thing), Enumerable.Range(1, rows), options)];
            foreach (string parent in parents)
            {
                (string parentTable, int parentRows, _) = Library[Array.IndexOf(Singular, parent)];
                columns.Add(Column(foreign.Replace("{0}", parent), Draw(parentRows), options));
                links.Add($"{name}.{columns[^1].Name} {parentTable}.{own.Replace("{0}", parent)}");
            }

            columns.Add(Column("quantity", Draw(35), options));
            columns.Add(Column("rating", Draw(5), options));
            tables.Add(new SketchedTable(columns, name, name));

            IEnumerable<int> Draw(int most) => Enumerable.Range(0, rows).Select(_ => random.Next(1, most + 1));
        }

        IEnumerable<string> found = JoinFinder
            .Among(tables, links.Count, CancellationToken.None)
            .Select(link => $"{link.LeftSource}.{link.LeftProperty} {link.RightSource}.{link.RightProperty}");
        Assert.Equal(links.Order(), found.Order());
    }

    [Fact]
    public void A_column_is_linked_to_the_table_that_it_names_and_not_to_others_with_the_same_ids()
    {
        int[] ids = [.. Enumerable.Range(1, 300), .. Enumerable.Range(10_001, 40)];
        SketchedTable[] tables =
        [
            new([Column("id", ids)], "", "shop_orders"),
            new([Column("id", ids)], "", "shop_parcels"),
            new([Column("order_id", ids.Take(100))], "", "shop_notes"),
            new([Column("order_id", ids.Concat(ids))], "", "shop_lines"),
        ];
        Assert.Equal(
            ["shop_lines.order_id = shop_orders.id", "shop_notes.order_id = shop_orders.id"],
            JoinFinder.Among(tables, null, CancellationToken.None).Select(link => link.Link).Order()
        );
    }

    [Fact]
    public void Tables_that_share_only_row_numbers_and_counts_have_no_likely_link()
    {
        SketchedTable Table(string name, int rows) =>
            new(
                [Column("id", Enumerable.Range(1, rows)), Column("size", Enumerable.Range(1, rows).Select(row => row % 9))],
                name,
                name
            );

        SketchedTable[] tables = [Table("ships", 300), Table("songs", 500)];
        Assert.Empty(JoinFinder.Among(tables, null, CancellationToken.None));
        Assert.NotEmpty(JoinFinder.Among(tables, 5, CancellationToken.None));
    }

    [Theory]
    [InlineData("UpVotes", "votes", 90, false)]
    [InlineData("comments", "comments", 40, false)]
    [InlineData("team_rank", "teams", 20, false)]
    [InlineData("batting_order", "orders", 9, false)]
    [InlineData("order", "orders", 12, false)]
    [InlineData("sort_order", "orders", 1800, false)]
    [InlineData("order_count", "orders", 1200, false)]
    [InlineData("billing_address", "addresses", 1000, true)]
    [InlineData("job_position", "positions", 2000, true)]
    [InlineData("first_order_id", "orders", 40, true)]
    [InlineData("user", "users", 40, true)]
    [InlineData("approved_by", "employees", 1950, true)]
    [InlineData("approved_by", "employees", 40, false)]
    [InlineData("weight", "employees", 1950, false)]
    public void A_count_or_a_position_does_not_refer_to_the_table_in_its_name(string name, string table, int most, bool isLink)
    {
        var random = new Random(3);
        Sketch column = Column(name, Enumerable.Range(0, 3000).Select(_ => random.Next(1, most + 1)));
        SketchedTable[] tables = [new([column], "", "things"), new([Column("id", Enumerable.Range(1, 2000))], "", table)];
        Assert.Equal(
            isLink ? [$"things.{name} = {table}.id"] : [],
            JoinFinder.Among(tables, null, CancellationToken.None).Select(link => link.Link)
        );
    }

    [Fact]
    public void A_small_table_does_not_refer_by_its_own_ids_to_a_large_one_of_a_like_name()
    {
        SketchedTable[] tables =
        [
            new([Column("PurchaseOrderID", Enumerable.Range(1, 200))], "", "PurchaseOrder"),
            new([Column("OrderID", Enumerable.Range(1, 2000))], "", "Order"),
        ];
        Assert.Empty(JoinFinder.Among(tables, null, CancellationToken.None));
    }

    [Fact]
    public void A_few_heavy_keys_are_found_in_a_column_that_is_only_sampled()
    {
        IEnumerable<string> visits = Enumerable.Range(0, 60_000).Select(row => $"host{(row % 2 == 0 ? row % 6 : row)}");
        JoinCandidate link = Assert.Single(
            Join.FindKeys([Column("Name", ["host0", "host2", "host4"], Support.Tiny)], [Column("Target", visits, Support.Tiny)])
        );
        Assert.InRange(link.JoinRows, 29_000, 31_000);
    }

    [Fact]
    public void Ranking_can_be_cancelled()
    {
        SketchedTable[] tables = [new([Column("a", [1, 2])]), new([Column("b", [1, 2])])];
        Assert.Throws<OperationCanceledException>(() => JoinFinder.Among(tables, null, new CancellationToken(canceled: true)));
    }

    private static Sketch Column<T>(string name, IEnumerable<T> keys, SketchOptions? options = null)
    {
        Sketch sketch = Support.Of(keys, options);
        sketch.Name = name;
        return sketch;
    }
}

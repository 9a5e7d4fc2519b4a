using SkimSketch.Sources;
using static SkimSketch.Tests.Sources.TextCase;

namespace SkimSketch.Tests.Sources;

public class DelimitedTests
{
    [Theory]
    [InlineData("Note,User\n\"say \\\"hi\\\", then go\",ann\nplain,bob\n")]
    [InlineData("Note,User\none\\, two,ann\nplain,bob\n")]
    [InlineData("Path,User\n\"C:\\Temp\\\",ann\n\"D:\\\",bob\n")]
    [InlineData("Note\tUser\n\"two\nlines\"\tann\n5\" disk\tbob\n")]
    [InlineData("User,Id\n----,--\nann,1\nbob,2\n\n(2 rows affected)\n\nCompletion time: 2026-03-04T09:30:00\n")]
    [InlineData("User;Id\r\n----;--\r\nann;1\r\nbob;2\r\n\r\n(2 Zeilen betroffen)\r\n")]
    [InlineData("User|Id\n----|--\nann|1\nbob|2\n(2 rows)\n")]
    [InlineData("User\n----\nann\nbob\n\n(2 rows affected)\n")]
    [InlineData("# made on Monday, by hand\n# two\nUser,Id\nann,1\n# gone: cat, dan\nbob,2\n#end\n")]
    [InlineData("User,Id\n#Software: Exchange\n#Fields: User,Id\nann,1\n#Fields: Id,User\n2,bob\n")]
    [InlineData("#Software: Exchange\n#Fields: User,Id\nUser,Id\nann,1\nbob,2\n")]
    [InlineData("User,Size,Time\n,MB,s\nann,1,2\nbob,3,4\n")]
    [InlineData(",Sales,,Costs,\nUser,Net,Gross,Net,Gross\nann,1,2,3,4\nbob,5,6,7,8\n")]
    [InlineData("User,Id\nann,1\nId,Site,User\n2,x,bob\n")]
    [InlineData("Site,User,Id\nx,ann,1\nUser,Id\nbob,2\n")]
    [InlineData("Id,User,Site\n1,ann,x\nNumber,User,Site\n2,bob,y\n")]
    [InlineData("\"Id\",\"User\"\r\n\"1\",\"ann\"\r\n\uFEFF\"Id\",\"Site\",\"User\"\r\n\"2\",\"x\",\"bob\"\r\n")]
    [InlineData("Level,User,Event ID\nError,ann,7,\"It failed.\n\nTry again, later.\"\nInformation,bob,8,Started\n")]
    [InlineData("Ebene,Zeit,User,Nummer,Kategorie\nFehler,4.3.2026 9:30,ann,7,Keine,Aus\nFehler,4.3.2026 9:31,bob,8,Keine,An\n")]
    [InlineData("Id,User,N\n1,ann,5\nNumber,User,Count\n2,bob,6\n")]
    [InlineData("Person,,Place\nUser,Dept,Site\nann,IT,Rome\nbob,HR,Oslo\n")]
    [InlineData("User,,Summary\nOpening,,10.00\nClosing,,13.00\n\nDay,User,Amount,Balance\n1/2/26,ann,1,11\n1/3/26,bob,2,13\n")]
    [InlineData("User,Address\nann,\"1 Main St\nParis, TX\"\nbob,Rome\n")]
    [InlineData("Id,User,Note\n1,ann,\"It is sold\nin packs of 5,10,20\"\n2,bob,none\n")]
    [InlineData("version User bytes\n2 ann 40\n2 bob -\n")]
    [InlineData("PID   User   TIME\n  1   ann    0:01\n312   bob   10:00\n")]
    public void Only_the_rows_are_read_and_nothing_is_said(string text) => Check(text, "User", "ann bob");

    [Theory]
    [InlineData("Id,User\n#1,ann\n#2,bob\n", "Id", "#1 #2")]
    [InlineData("#,User\n1,ann\n2,bob\n", "#", "1 2")]
    [InlineData("Tag\n#red\n#blue\n", "Tag", "#red #blue")]
    [InlineData("User,Role\nann,User\nbob,Admin\ncat,User\n", "User", "ann bob cat")]
    [InlineData("Name,Land,Staff\nTotal,France,9\nShell,Britain,8\n", "Name", "Total Shell")]
    [InlineData("Kind,Name,N\nKind,ann,1\nKind,bob,2\nKind,cat,many\n", "Name", "ann bob cat")]
    [InlineData("User,N\na,1\nb,2\nc,3\n,9\n", "User", "a b c ")]
    [InlineData("User,N\n-,-\nann,-1\n", "User", "- ann")]
    public void Rows_that_resemble_other_lines_stay_rows(string text, string key, string rows) => Check(text, key, rows);

    [Theory]
    [InlineData("User\tSize\nann\t\"15 inch\nbob\t17\ncat\t\"19 inch\n", "ann bob cat", "line 2: .*-Quote None")]
    [InlineData("User,Size\nann,\"15\nbob,17\ncat,19\"\n", "ann", "line 2: .*joins 3 lines")]
    [InlineData("User,Id,Site\n1,a\nann,Site\n3,b,c\n", "1 ann 3", "line 3: .*column names")]
    [InlineData("User, Size\nann, \"15\nbob, 17\"\n", "ann", "line 2: .*joins 2 lines")]
    [InlineData("User,N\nann,1\nbob,2\nTotal,3\n", "ann bob Total", "line 4: .*'Total'")]
    [InlineData("User,N\na,1.50\nb,-2\nc,\"1,000\"\n,999.50\n", "a b c ", "line 5: the last row .*totals")]
    [InlineData("User;N\na;1,5\nb;2\nc;4\n;7,5\n", "a b c ", "line 5: the last row .*totals")]
    [InlineData("User,N\nann,1\nSubtotal,1\nbob,2\n", "ann Subtotal bob", "line 3: .*'Subtotal'")]
    [InlineData("User,Id\nann,1\nLogin,Id\nbob,2\n", "ann ", "line 3: .*'User' is gone")]
    [InlineData("Id,User,N\n1,a,5\n2,b,5\n3,c,5\nNumber,Login,Count\n", "a b c Login", "line 5: .*column names")]
    [InlineData("Id,User,N\nNumber,Who,Age\nQa,Qb,Qc\n1,a,3\n2,b,4\n3,c,5\n", "Who Qb a b c", "line 2: .*header")]
    [InlineData("User,Id\nann,1User,Id\nbob,2\n", "bob", "line 2.*run together")]
    [InlineData("User,Id,N\nann,1,2bob,3,4\ncat,5,6\n", "cat", "line 2.*run together")]
    [InlineData("User,Id\nann,1\nbob,2\nPrinted on Monday\n", "ann bob Printed on Monday", "line 4: .*footer")]
    public void What_may_be_misread_is_reported(string text, string rows, string said) => Check(text, "User", rows, said);

    [Theory]
    [InlineData("a\\, b,bob,")]
    [InlineData("\"a \\\"b\\\", c\",bob,")]
    public void A_first_escape_far_down_is_reported(string row) =>
        Assert.Matches(
            "line 9002: .*-Quote Backslash",
            SaidOf(new JsonFile($"Note,User,Site\n{string.Concat(Enumerable.Repeat("x,ann,\n", 9000))}{row}\n", "User"))
        );

    [Theory]
    [InlineData(2100, "line 302: the last row .*totals")]
    [InlineData(8, "^$")]
    public void Totals_without_a_label_are_known_in_a_long_table(int last, string said) =>
        Assert.Matches(
            said,
            SaidOf(new JsonFile($"User,N\n{string.Concat(Enumerable.Repeat("ann,7\n", 300))},{last}\n", "User"))
        );

    [Theory]
    [InlineData(QuoteStyle.None, "\"a\\\" \"b\"")]
    [InlineData(QuoteStyle.Double, "a\\ b")]
    public void A_given_quote_style_is_obeyed(QuoteStyle quote, string rows) =>
        Check("k,v\n\"a\\\",1\n\"b\",2\n", "k", rows, options: new ReadOptions { Quote = quote });

    [Theory]
    [InlineData(30, "Title {0}\n")]
    [InlineData(30, "Title {0},,\n\n")]
    [InlineData(33, "Code {0} means this, or that\n")]
    [InlineData(29, "Setting {0}:,on\n")]
    public void Title_rows_are_skipped(int count, string title) =>
        Check(
            string.Concat(Enumerable.Range(0, count).Select(i => string.Format(null, title, i)))
                + "User,Id,N\nann,1,2\nbob,3,4\n",
            "User",
            "ann bob"
        );
}

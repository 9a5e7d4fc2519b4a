using static SkimSketch.Tests.Sources.TextCase;

namespace SkimSketch.Tests.Sources;

public class TableTests
{
    [Theory]
    [InlineData("\n Id User    Size\n -- ----    ----\n  1 Ann Lee    5\n200 bob       17\n\n")]
    [InlineData(
        "Id          User      \n----------- ----------\n          1 Ann Lee   \n        200 bob       \n\n(2 rows affected)\n"
    )]
    [InlineData(
        "SQL> select 1;\n\n\tId User\n---------- -------\n\t 1 Ann Lee\n\n"
            + "\tId User\n---------- -------\n       200 bob\n\n2 rows selected.\n"
    )]
    [InlineData("   Site: a\n\nId User\n-- ----\n 1 Ann Lee\n\n   Site: b\n\nUser  Id\n----  --\nbob  200\n")]
    [InlineData("User          Id\n================\nAnn Lee        1\nbob          200\n")]
    [InlineData(
        "\u001B[32;1mUser    \u001B[0m\u001B[32;1m Id\u001B[0m\n\u001B[32;1m----     --\u001B[0m\nAnn Lee   1\nbob     200\n"
    )]
    [InlineData("Site Id  User\n---- --  ----\n\u6771\u4EAC 1   Ann Lee\nRome 200 bob\n")]
    [InlineData("Site Id  User\n---- --  ----\n\u6771\u4EAC   1   Ann Lee\nRome 200 bob\n")]
    [InlineData(
        " note | id  |  user   \n------+-----+---------\n a|b  |   1 | Ann Lee\n one +| 200 | bob\n two  |     | \n(2 rows)\n\n"
    )]
    [InlineData(
        "+-----+---------+\n| Id  | User    |\n+-----+---------+\n|   1 | Ann Lee |\n| 200 | bob     |\n"
            + "+-----+---------+\n2 rows in set (0.00 sec)\n"
    )]
    [InlineData(
        "+-----+---------+\n| Id  | User    |\n+=====+=========+\n|   1 | Ann Lee |\n+-----+---------+\n"
            + "| 200 | bob     |\n+-----+---------+\n"
    )]
    [InlineData("# Staff\n\n| Id | Note | User |\n|--:|:--|---|\n| 1 | a \\| b | Ann Lee |\n| 200 | | bob |\n")]
    public void Only_the_rows_are_read_and_nothing_is_said(string text)
    {
        Check(text, "Id,User", "1|Ann Lee 200|bob");
        Check(text.ReplaceLineEndings("\r\n"), "Id,User", "1|Ann Lee 200|bob");
    }

    [Fact]
    public void A_value_that_is_aligned_right_may_have_blanks() =>
        Check(
            "Mode           LastWriteTime Length Name\n----           ------------- ------ ----\n"
                + "-a---    12/24/2026  1:08 PM    123 a b.txt\nd----    12/24/2026 11:08 AM        logs\n",
            "Mode,LastWriteTime,Length,Name",
            "-a---|12/24/2026  1:08 PM|123|a b.txt d----|12/24/2026 11:08 AM||logs"
        );

    [Theory]
    [InlineData("User    Id\n----    --\nann      1\nbartho\u2026  2\n", "ann bartho\u2026", "line 4: .*cut")]
    [InlineData("User Id\n---- --\nann   1\nbob   2\ncat   3\nEverything is listed.\n", "ann bob cat", "line 6.*columns")]
    [InlineData("User Id\n---- --\nann   1\n\nName Id\n---- --\nbob   2\n", "ann ", "line 5: .*'User' is gone")]
    [InlineData("User Id\n---- --\nann   1\n\nDone\n", "ann Done", "line 5: .*apart")]
    public void What_may_be_misread_is_reported(string text, string rows, string said) => Check(text, "User", rows, said);

    [Fact]
    public void A_wrapped_value_is_reported() =>
        Assert.Matches(
            "line 4: .*-Wrap",
            SaidOf(new JsonFile("Id User         N\n-- ----         -\n 1 Annabel Mary 1\n   Lee\n", "User"))
        );

    [Fact]
    public void Columns_without_padding_are_parted_by_blanks() =>
        Check("User Id\n---- --\nanna 1\nbert 2\nc 33\ndora 4\n\n(4 rows affected)\n", "User", "anna bert c dora");

    [Fact]
    public void An_underlined_title_makes_no_table() => Check("Staff\n-----\nUser,Id\nann,1\nbob,2\n", "User", "ann bob");
}

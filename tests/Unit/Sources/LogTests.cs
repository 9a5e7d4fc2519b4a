using static SkimSketch.Tests.Sources.TextCase;

namespace SkimSketch.Tests.Sources;

public class LogTests
{
    private const string Time = "[10/Oct/2026:13:55:36 -0700]";
    private const string Get = $"{Time} \"GET /a HTTP/1.1\" 200 5";

    [Theory]
    [InlineData($"192.0.2.1 - ann {Get}", "192.0.2.1|ann|/a|200|")]
    [InlineData($"2001:db8::1 - - {Get} \"-\" \"Bot \\\"x\\\" 1\" 0.003", "2001:db8::1||/a|200|Bot \"x\" 1")]
    [InlineData($"192.0.2.1 - - {Time} \"GET /a,b;c HTTP/1.1\" 200 5 \"-\" \"x; y, z\"", "192.0.2.1||/a,b;c|200|x; y, z")]
    [InlineData($"example.org:443 192.0.2.1 - Ann Lee {Get} \"-\" \"curl\"", "192.0.2.1|Ann Lee|/a|200|curl")]
    [InlineData($"Oct 10 13:55:36 web nginx: 192.0.2.1 - - {Get}", "192.0.2.1||/a|200|")]
    [InlineData($"192.0.2.1, 10.0.0.1 - - {Get}", "192.0.2.1||/a|200|")]
    [InlineData($"192.0.2.1 - - {Time} \"\\x16\\x03\\x01\" 400 0 \"-\" \"-\"", "192.0.2.1|||400|")]
    [InlineData($"192.0.2.1 - Jos\\xc3\\xa9 {Time} \"GET /a b HTTP/1.0\" 404 -", "192.0.2.1|Jos\u00E9|/a b|404|")]
    [InlineData(
        "lb haproxy[1]: 192.0.2.1:3317 [06/Feb/2026:12:14:14.655] in web/a 1/0/3/6/9 200 27 "
            + "- - ---- 1/1/1/1/0 0/0 \"GET /a HTTP/1.1\"",
        "192.0.2.1||/a|200|"
    )]
    public void An_access_log_has_named_columns(string line, string row) =>
        Check($"{line}\r\n{line}", "Client,User,Path,Status,UserAgent", $"{row} {row}");

    [Theory]
    [InlineData("time=1 User=ann msg=\"not User=cat\"\nUser=\"bob\" msg=\"a \\\"b\\\"\"\n")]
    [InlineData("Oct 10 13:55:36 fw kernel: IN=eth0 OUT= User=ann DF PROTO=TCP\nOct 10 13:55:37 fw kernel: IN= User=bob\n")]
    [InlineData("type=LOGIN msg=audit(1.2:3): msg='op=x User=\"ann\" res=ok'\ntype=LOGIN msg='op=y User=bob'\n")]
    [InlineData("CEF:0|A|B|1|2|In|3|User=ann msg=two words\nCEF:0|A|B|1|2|In|3|msg=more words User=bob\n")]
    [InlineData("type=LOGIN msg='op=x User=ann'\u001DUID=\"root\" AUID=\"unset\"\ntype=CALL a=1\u001DUser=bob\n")]
    [InlineData("type=LOGIN msg='op=x exe=\"a\" User=ann'\ntype=LOGIN msg='op=y exe=\"b\" User=bob'\n")]
    [InlineData("LEEF:2.0|A|B|1|2|^|User=ann^src=a\nLEEF:2.0|A|B|1|2|^|src=b^User=bob^n=1\n")]
    [InlineData("\"n=1\",\"msg=\"\"a, User=cat\"\"\",\"\",\"User=\"\"ann\"\"\"\n\"n=\",\"User=bob\",\"msg=\"\"\"\"\"\n")]
    [InlineData("type=CALL USER=0 User=ann\ntype=CALL User=bob USER=1\n")]
    [InlineData("INFO [id=1, ip=a, User=ann] done\nINFO {id=2, ip=b, User=bob}\n")]
    [InlineData("[7] opened by (n=f(1) User=ann) now\n[8] opened by (User=bob)\n")]
    [InlineData("id=1, User=ann, note=a, b\nid=2, User=bob, note=c\n")]
    [InlineData("url=/a?User=cat User=ann\n   at Main()\nUser=bob n=1\n")]
    [InlineData("#Software: Exchange\r\nUser,Id\r\n#Fields: User,Id\r\nann,1\r\nUser,Id\r\nbob,2\r\n")]
    [InlineData("#Software: Exchange\n#Fields: Subject,User\n\"Hello, all\",ann\nHi,bob\n")]
    [InlineData("#Fields: Agent User\na\tb ann\nc bob\n")]
    [InlineData("#Fields: Agent User\na b\tann\nc\tbob\n")]
    public void Only_the_rows_are_read_and_nothing_is_said(string text) => Check(text, "User", "ann bob");

    [Theory]
    [InlineData($"192.0.2.1 - ann {Get}\n192.0.2.1 - bob {Time} \"GET /\n", "ann", "line 2.*cut short")]
    [InlineData($"192.0.2.1 - ann {Get}\n192.0.2.1 - bob {Get}192.0.2.1 - cat {Get}\n", "ann", "line 2.*run together")]
    [InlineData("#Fields: User n\nann 1\nbob 2#Fields: n User\n3 cat\n", "ann cat", "line 3.*run together")]
    [InlineData("#Fields: User n\nann 1\n#Fields: Login n\nbob 2\n", "ann ", "line 3.*'User' is gone")]
    [InlineData("User=ann n=1\nUser=Bob Lee n=2\n", "ann Bob", "line 2.*'Lee'")]
    [InlineData("User=ann n=1\nUser=bob n=\"2\"User=cat n=3\n", "ann bob", "line 2.*run together")]
    [InlineData("n=1 User=ann\nn=2 User=bobn=3 User=cat\n", "ann bobn=3", "line 2.*run together")]
    [InlineData("User=ann n=1\nUser=bob n=2User=cat n=3\n", "ann bob", "line 2.*run together")]
    [InlineData("n=1 User=ann\nn=2 User=\"bo\n", "ann", "line 2.*never closed")]
    public void What_may_be_misread_is_reported(string text, string rows, string said) => Check(text, "User", rows, said);

    [Theory]
    [InlineData("level=info user=ann msg=\"It has begun\"", 3)]
    [InlineData("09:30 info [sub=a op=7] The session of a user has begun and all is well", 1)]
    public void Unless_keys_are_asked_for_only_lines_that_are_mostly_pairs_have_columns(string line, int sketches)
    {
        using var file = new TextFile($"{line}\n{line}\n{line} \n");
        Assert.Equal(sketches, file.ReadColumns().Count);
    }

    [Fact]
    public void What_Zeek_writes_for_nothing_is_no_element_of_a_set() =>
        Check("#separator \\x09\n#fields\tk\tn\n#types\tset[string]\tcount\na,(empty),-\t1\n(empty)\t2\n", "k", "a++ ");

    [Theory]
    [InlineData(@"CORP\\ann", @"CORP\ann")]
    [InlineData(@"cn\=ann", "cn=ann")]
    [InlineData(@"CORP\nick", @"CORP\nick")]
    [InlineData(@"\\host\share", @"\\host\share")]
    public void A_value_in_cef_loses_its_escapes(string written, string key) =>
        TextCase.Check($"CEF:0|A|B|1|2|In|3|User={written} n=1\n", "User", key);
}

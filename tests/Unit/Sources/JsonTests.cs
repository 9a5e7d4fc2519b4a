using SkimSketch.Sources;

namespace SkimSketch.Tests.Sources;

/// <summary>The shapes in which services and tools write JSON. Single quotes stand for double ones.</summary>
public class JsonTests
{
    private const string Cloud = "{'Records':[{'op':'Get','who':{'n':'a'}},{'op':'Put','who':{'n':'b'},'res':[{'id':1},{'id':2}]}]}";

    private const string Search =
        "{'took':3,'timed_out':false,'_shards':{'total':1},'hits':{'total':{'value':2},'max_score':1.0,"
        + "'hits':[{'_id':'1','_source':{'k':'a'}},{'_id':'2','_source':{'k':'b'}}]},'aggregations':{'x':{'buckets':[{'key':1}]}}}";

    private const string Frames =
        "[{'FrameType':'DataSetHeader'},{'TableKind':'QueryProperties','Columns':[{'ColumnName':'TableId'},{'ColumnName':'Key'},"
        + "{'ColumnName':'Value'}],'Rows':[[1,'Visualization','{}']]},{'TableKind':'PrimaryResult','Columns':[{'ColumnName':'Key'},"
        + "{'ColumnName':'d'}],'Rows':[['a','{\\'x\\':1}'],['b',{'x':2}]]},{'FrameType':'DataSetCompletion'}]";

    private const string Tables =
        "{'tables':[{'columns':['k'],'rows':[['a']]},{'columns':['n','k'],'rows':[[1,'b'],[2,'c']]}]}";

    [Theory]
    [InlineData(Cloud, "op,who.n", "Get|a Put|b")]
    [InlineData(Cloud + Cloud, "Records.op,Records.who.n", "Get|a Put|b Get|a Put|b")]
    [InlineData(Cloud, "Records.op,res.id,res[-1].id", "Get|| Put|1+2|2")]
    [InlineData(Search + "\n" + Search, "_source.k", "a b a b")]
    [InlineData(Frames, "Key,d.x", "a|1 b|2")]
    [InlineData("{'Records':[]}", "op", "")]
    [InlineData("{'value':[],'nextLink':'x'}\n{'value':[{'value':'a'}],'nextLink':null}", "value", "a")]
    [InlineData("[{'total':2,'users':[{'k':'a'}]},{'total':2,'users':[{'k':'b'}]}]", "k", "a b")]
    [InlineData("{'site':'x','groups':[{'g':1}],'users':[{'k':'a'},{'k':'b'}]}", "k", "a b")]
    [InlineData("{'messages':[{'type':'INFO'}],'fields':[{'name':'name'}],'results':[{'name':'a'},{'name':'b'}]}", "name", "a b")]
    [InlineData("{'preview':false,'fields':['n','k'],'rows':[['1',['a','b']],['2',null]]}", "k", "a+b ")]
    [InlineData("{'rows':[[1,'a'],[2,'b']],'columns':['n','k']}", "k", "a b")]
    [InlineData("{'Tables':[{'Columns':[{'ColumnName':'k'}],'Rows':[['a']]},{'Columns':[{'ColumnName':'Value'}],'Rows':[['{}']]}]}", "k", "a")]
    [InlineData("{'results':[{'series':[{'name':'m','columns':['time','k'],'values':[[1,'a']]}]}]}", "k", "a")]
    [InlineData("[['n','k'],\n['1','a'],\n['2','b']]", "k", "a b")]
    [InlineData("{'id':1,'items':[{'k':'a'},{'k':'b'}]}\n{'id':2,'items':[{'k':'c'}]}", "items.k", "a+b c")]
    [InlineData("{'id':1,'Records':[{'id':7},{'id':8}]}\n{'id':2,'Records':[]}", "id", "1 2")]
    [InlineData("{'user':'u','items':[{'k':'a'},{'k':'b'}]}", "user,items.k", "u|a+b")]
    [InlineData("/* a\n[ */ // b\n[{'k' : /* c */ 'a'}, // d }\n{'k':'b',},] // e", "k", "a b")]
    [InlineData("// a\n{'k':'a'}\n// b\n{'k':'b'}", "k", "a b")]
    [InlineData("{'\\ud800':'\\udc00','k':'\\ud83d\\ude00'}", "k", "\U0001F600")]
    [InlineData("{'__CURSOR':'s','k':[97,27]}\n{'__CURSOR':'s','k':['b',[99],[255]]}", "k", "a\u001b b+c+ff")]
    [InlineData("{'k':[97,98]}", "k", "97+98")]
    [InlineData("{'a':[1,[2,3]],'a[0]':9}\n{'a':[4,[5,6]]}\n{'a':[]}", "a[1][0]", "2 5 ")]
    [InlineData("{'a':{'b':1},'a.b':2}\n{'a':{'b':3},'a.b':4}\n{'a':'{\\'b\\':5}'}\n{'a':{'b':6}}", "a.b", "2 4 5 6")]
    [InlineData("n,d\n1,'{''p'':[{''v'':''a''},{''v'':''b''}]}'\n2,\n3,[warn] text", "d.p[1].v,d.p.v", "b|a+b | |")]
    public void Rows_are_found_without_a_word(string text, string fields, string rows)
    {
        foreach (int blockSize in new[] { 1, 7, 1 << 16 })
        {
            JsonFile file = Read(text, fields, new ReadOptions { BlockSize = blockSize });
            Assert.Equal(rows, file.ToString(), ignoreCase: true);
            Assert.Empty(file.Observer.Warnings);
            Assert.Empty(file.Observer.BadRows);
        }
    }

    [Theory]
    [InlineData(Cloud, "$.Records[*].res", "id", "1 2")]
    [InlineData(Cloud, ".", "Records.op", "Get+Put")]
    [InlineData(Tables, "tables[1].rows", "k", "b c")]
    [InlineData("{'n':1,'result':{'k':'a'}}\n{'n':2,'result':{'k':'b'}}", "result", "k", "a b")]
    [InlineData("{'ids':[1,'b',true]}", "ids", "ids", "1 b True")]
    public void The_record_path_says_where_they_are(string text, string path, string fields, string rows) =>
        Assert.Equal(rows, Read(text, fields, new ReadOptions { RecordPath = path }).ToString());

    [Theory]
    [InlineData(Tables, "k", "a b c", "table with other columns")]
    [InlineData("{'on':[{'k':'a'},{'k':'b'}],'off':[{'k':'c'}]}", "k", "a b", "'off' was left out")]
    [InlineData("{'value':[{'k':'a'}],'nextLink':'x'}\n{'error':{'code':429}}", "k", "a", "line 2: the document")]
    [InlineData("{'name':'x','users':[{'name':'a'},{'name':'b'}]}", "name", "x", "-RecordPath 'users'")]
    public void Another_likely_reading_is_named(string text, string fields, string rows, string warning)
    {
        JsonFile file = Read(text, fields);
        Assert.Equal(rows, file.ToString());
        Assert.Contains(warning, Assert.Single(file.Observer.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{'columns':['k'],'rows':[['a'],\r\n['b','c']]}", "k", "line 2: The row has 2 values")]
    [InlineData("{'k':'a'}\r\n{'k':'\\ud800'}", "k", "line 2: 'k' is")]
    [InlineData("{'k':'a'}\r\n\r\n{'k':'b\r\n{'k':'c'}", "k", "line 3: The line is no valid JSON")]
    [InlineData("n,d\n1,'{''k'':1}'\n2,'{''k'':1,''cut'", "d.k", "line 3: 'd.k' is in")]
    public void A_bad_row_names_its_line(string text, string fields, string error) =>
        Assert.Contains(error, Assert.Single(Read(text, fields).Observer.BadRows).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("{'Records':[\r\n{'k':1},\r\n{'k':\r\nx}]}", "k", "line 4: The JSON is broken")]
    [InlineData("{'Records':[{'k':1}],\r\n'count':[\r\n1 2]}", "k", "line 3: The JSON is broken")]
    [InlineData("{'Records':[{'k':1}]", "k", "never closed")]
    [InlineData(Cloud, "opp", "taken from 'Records'")]
    [InlineData("n,d\n1,'{''name'':1}'", "d.nam", "'d.name'")]
    public void A_bad_file_says_why(string text, string fields, string error) =>
        Assert.Contains(error, Assert.Throws<SketchException>(() => Read(text, fields)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_long_array_of_keys_is_rows_where_it_can_be_seen_and_else_meets_a_limit()
    {
        string record = $"{{'n':0,'k':[{string.Concat(Enumerable.Repeat("1,", 2_000_000))}2]}}\n";
        using var file = new TextFile(record.Replace('\'', '"'));
        Assert.Equal(2_000_001, file.Read("k").Count);

        SketchException refusal = Assert.Throws<SketchException>(() => Read(record, "n,k"));
        Assert.Equal(SketchError.LimitExceeded, refusal.Error);
        Assert.Contains("-RecordPath", refusal.Message, StringComparison.Ordinal);
    }

    private static JsonFile Read(string text, string fields, ReadOptions? options = null) =>
        new(text.Replace('\'', '"'), fields, options);

    [Fact]
    public void The_array_of_rows_may_be_named_without_its_wrapper() =>
        TextCase.Check(
            """{"Reservations":[{"Instances":[{"k":"a"},{"k":"b"}]},{"Instances":[{"k":"c"}]}]}""",
            "k",
            "a b c",
            options: new ReadOptions { RecordPath = "Instances" }
        );
}

namespace SkimSketch.Tests.Sources.Resuming;

/// <summary>How a log is written.</summary>
/// <param name="Header">What its writer puts at the top of a file that it creates.</param>
/// <param name="Row">A format of the time and the key.</param>
/// <param name="Pattern">What takes the key, if the log has no columns.</param>
internal sealed record LogStyle(string Header, string Row, string? Pattern = null)
{
    public static Dictionary<string, LogStyle> All { get; } =
        new()
        {
            ["csv"] = new("time,k,status\r\n", "2026-01-01T{0},{1},200\r\n"),
            ["w3c"] = new("#Software: web\n#Fields: time k status\n", "{0} {1} 200\n"),
            ["json"] = new("", "{{\"time\":\"{0}\",\"k\":\"{1}\"}}\n"),
            ["text"] = new("", "Jan 1 {0} sshd: accepted user={1} port 22\n", @"user=(?<k>\S+)"),
            ["banner"] = new(
                string.Concat(Enumerable.Range(0, 70).Select(line => $"* Notice {line}: for authorized use only\n")),
                "{0} login user={1} ok\n",
                @"user=(?<k>\S+)"
            ),
        };
}

/// <summary>One log with its writer and its rotation. It knows how many whole rows were ever written.</summary>
/// <param name="folder">Where it lies.</param>
/// <param name="name">The name of the live file.</param>
/// <param name="style">How it is written.</param>
/// <param name="nextRow">Makes a row.</param>
/// <param name="random">Decides what happens.</param>
internal sealed class LogModel(LogFolder folder, string name, LogStyle style, Func<string> nextRow, Random random)
{
    private readonly bool _isNumbered = random.Next(2) == 0;

    // The newest first.
    private readonly List<Rotated> _rotated = [];
    private List<string> _rows = [];
    private string _header = style.Header;
    private string _owed = "";
    private int _rowsRead;
    private int _rotations;
    private bool _isKnown;

    /// <summary>Whether a trim may leave so few of the rows that were read that they could be there by chance.</summary>
    public bool LeavesFewRows { get; init; }

    public long Written { get; private set; }

    public IReadOnlyList<string> Rows => _rows;

    public void Start(IEnumerable<string> rows)
    {
        _rows = [.. rows];
        Written += _rows.Count;
        _rowsRead = 0;
        folder.Write(name, _header + string.Concat(_rows));
    }

    public void WasRead()
    {
        _rowsRead = _rows.Count - (_owed.Length > 0 ? 1 : 0);
        _isKnown = true;
        _rotated.ForEach(file => file.IsRead = true);
    }

    /// <summary>Lets something happen, and says what.</summary>
    public string Step() =>
        $"{name}: "
        + random.Next(12) switch
        {
            < 4 => Append(),
            4 => WriteHalf(),
            5 or 6 => Rotate(copies: false),
            7 => Rotate(copies: _isKnown),
            8 or 9 => Pack(),
            10 => Trim(),
            _ => Expire(),
        };

    private string Append()
    {
        EndLine();
        int[] sizes = [1, 1, 2, 5, 30, 100, 700];
        string[] rows = [.. Enumerable.Range(0, sizes[random.Next(sizes.Length)]).Select(_ => nextRow())];
        folder.Append(name, string.Concat(rows));
        _rows.AddRange(rows);
        Written += rows.Length;
        return $"append {rows.Length}";
    }

    private string WriteHalf()
    {
        EndLine();
        string row = nextRow();
        int cut = random.Next(1, row.TrimEnd().Length);
        folder.Append(name, row[..cut]);
        _owed = row[cut..];
        _rows.Add(row);
        return $"half a line, '{row[..cut]}'";
    }

    private void EndLine()
    {
        folder.Append(name, _owed);
        Written += _owed.Length > 0 ? 1 : 0;
        _owed = "";
    }

    // After a copy, the writer goes on in the emptied file, and may not notice.
    private string Rotate(bool copies)
    {
        EndLine();
        for (int i = _rotated.Count - 1; i >= 0 && _isNumbered; i--)
        {
            string next = $"{name}.{i + 2}";
            foreach (string ending in _rotated[i].Endings)
            {
                File.Move(folder[_rotated[i].Name + ending], folder[next + ending]);
            }

            _rotated[i].Name = next;
        }

        _rotated.Insert(0, new Rotated { Name = _isNumbered ? $"{name}.1" : $"{name}-{20260101 + _rotations++}" });
        Action<string, string> move = copies ? File.Copy : File.Move;
        move(folder[name], folder[_rotated[0].Name]);
        _header = copies && random.Next(3) > 0 ? "" : style.Header;
        Start([]);
        return $"{(copies ? "copy" : "rename")} to {_rotated[0].Name}, {(_header.Length > 0 ? "new" : "no")} header";
    }

    // A run may come while both the file and its archive exist.
    private string Pack()
    {
        if (_rotated.FindLast(file => file.Endings.Contains("")) is not { } file)
        {
            return "nothing";
        }

        if (!file.Endings.Contains(".gz"))
        {
            File.WriteAllBytes(folder[file.Name + ".gz"], TextFile.Gzip(File.ReadAllText(folder[file.Name])));
        }

        bool isDone = random.Next(4) > 0;
        file.Endings = isDone ? [".gz"] : ["", ".gz"];
        if (isDone)
        {
            File.Delete(folder[file.Name]);
        }

        return $"gzip {file.Name}{(isDone ? "" : " and keep it")}";
    }

    // Only rows that were read are cut, in place or through a new file as sed does it.
    private string Trim()
    {
        if (_rowsRead == 0)
        {
            return "nothing";
        }

        EndLine();
        int cut = random.Next(3) == 0 ? 1 : random.Next(1, _rowsRead + 1);
        cut = _rowsRead - cut < 8 && !LeavesFewRows ? _rowsRead : cut;
        _rows.RemoveRange(0, cut);
        _rowsRead -= cut;
        bool isInPlace = random.Next(2) == 0;
        folder.Write(isInPlace ? name : "new", _header + string.Concat(_rows));
        if (!isInPlace)
        {
            File.Move(folder["new"], folder[name], overwrite: true);
        }

        return $"trim {cut}, leaving {_rowsRead} read{(isInPlace ? ", in place" : "")}";
    }

    private string Expire()
    {
        if (_rotated is not [.., { IsRead: true } oldest])
        {
            return "nothing";
        }

        Array.ForEach(oldest.Endings, ending => File.Delete(folder[oldest.Name + ending]));
        _rotated.Remove(oldest);
        return $"delete {oldest.Name}";
    }

    private sealed class Rotated
    {
        public required string Name { get; set; }

        public string[] Endings { get; set; } = [""];

        public bool IsRead { get; set; }
    }
}

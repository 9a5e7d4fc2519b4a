using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using SkimSketch.Estimation.Published;
using SkimSketch.Sketches;
using SkimSketch.Sketches.Published;
using static SkimSketch.Bench.Report;

namespace SkimSketch.Bench.Accuracy;

/// <summary>The published algorithms and a plain hash sketch, beside Hybrid.</summary>
internal sealed class PeerStudy(Report report, Workload[] workloads, double effort)
{
    public void Peers()
    {
        Table("Peers at equal memory: error % (how often the 95% interval holds)", "Workload", "Hash sketch", "Dyadic", "Agms");
        foreach (Workload workload in workloads)
        {
            // An Agms update touches every counter: at 1 MB one seed takes minutes.
            Row(
                workload.Name,
                Figure(PlainHashSketch.Error(workload, Seeds(60))),
                Cell(SketchAlgorithm.Dyadic, workload.IsReal ? 100 : 25),
                workload.IsReal ? Cell(SketchAlgorithm.Agms, 100) : "–"
            );

            string Cell(SketchAlgorithm algorithm, int seeds)
            {
                Score score = Trials.Run(workload, algorithm, Seeds(seeds), new JoinQuery())[0];
                return $"{Figure(score.Error)} ({report.AtLeast(score.Coverage, 92)})";
            }
        }
    }

    /// <summary>The method's figure 5. As there, space is the s1 × s2 counters that the estimate is computed from.</summary>
    public void FigureFive()
    {
        Table("The method's experiment: error %", "Zipf", "Shift", "s1 × s2", "ESTJOINSIZE", "ESTSKIMJOINSIZE", "Ratio");
        foreach ((double skew, int shift) in (ValueTuple<double, int>[])[(1.0, 100), (1.0, 300), (1.5, 30)])
        {
            (uint[] left, uint[] right) = Workload.ShiftedZipf(skew, shift);
            var workload = new Workload("", left, right, 0);
            foreach (int width in (int[])[100, 200, 400, 800])
            {
                var options = new SketchOptions { Width = width, Depth = 11 };
                double basic = Trials
                    .Run(workload, options with { Algorithm = SketchAlgorithm.Agms }, Seeds(12), new JoinQuery())[0]
                    .Error;
                double skimmed = Trials
                    .Run(
                        workload,
                        options with
                        {
                            Algorithm = SketchAlgorithm.Dyadic,
                            DomainBits = 18,
                        },
                        Seeds(24),
                        new JoinQuery()
                    )[0]
                    .Error;
                Row($"{skew:F1}", $"{shift}", $"{width} × 11", Figure(basic), Figure(skimmed), Figure(skimmed / basic));
            }
        }
    }

    public void Shapes()
    {
        (int? Bits, int Kilobytes)[] sizes = [(12, 16), (12, 64), (14, 64), (14, 256), (24, 64), (null, 64)];
        Table(
            "Dyadic's error over that of the same counters unskimmed (how often the 95% interval holds)",
            ["Shape", .. sizes.Select(size => $"{size.Bits ?? 64} bits, {size.Kilobytes} KB")]
        );
        foreach (string shape in PublishedSweep.Shapes)
        {
            Row([shape, .. sizes.Select(size => Cell(shape, size.Bits, size.Kilobytes))]);
        }

        string Cell(string shape, int? bits, int kilobytes)
        {
            var options = new SketchOptions
            {
                Algorithm = SketchAlgorithm.Dyadic,
                DomainBits = bits,
                Memory = kilobytes << 10,
            };
            PublishedSweep.Outcome outcome = PublishedSweep.Run(shape, options, Seeds(100));
            string ratio = outcome.PlainError == 0 ? "–" : Figure(outcome.Error / outcome.PlainError);
            return $"{ratio} ({report.AtLeast(outcome.Coverage, 92)})";
        }
    }

    public void Threshold()
    {
        double[] factors = [0.0625, 0.125, 0.25, 0.5, 1, 2];
        Table("Dyadic's error % with T′ = c · n / s1", ["Workload", .. factors.Select(factor => $"c = {factor}")]);
        foreach (Workload workload in workloads.Where(workload => workload.Name.Split('.')[0] is "1" or "7" or "8" or "10"))
        {
            var options = new SketchOptions { Algorithm = SketchAlgorithm.Dyadic, Memory = 1 << 20 };
            double[][] estimates = Trials.Each(workload, options, Seeds(24), (left, right) =>
                Array.ConvertAll(factors, factor =>
                    new DyadicEngine(Sketch(left), Dense(left, factor), Sketch(right), Dense(right, factor), 0)
                        .Inner(Measure.Count, Measure.Count)
                        .Total.Value
                )
            );
            Row([workload.Name, .. factors.Select((_, i) => Figure(Trials.Error(workload, estimates.Select(row => row[i]))))]);
        }

        static DyadicSketch Sketch(SketchState state) => (DyadicSketch)state.Synopsis;

        static DenseCandidates Dense(SketchState state, double factor) =>
            DenseSearch.Find(Sketch(state), SkimmedStream.Threshold(Sketch(state), state.Totals.Keyed.Count, factor));
    }

    public void Plot(string path)
    {
        (uint[] left, uint[] right) = Workload.ShiftedZipf(1.0, 100);
        var plot = new PlotModel
        {
            Title = "Error of a join count against memory",
            Subtitle = "4 million rows a side, Zipf 1.0 over 262,144 keys, right side shifted by 100",
            Background = OxyColors.White,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
        };
        plot.Axes.Add(
            new LogarithmicAxis
            {
                Position = AxisPosition.Bottom,
                Title = "Memory for each side (KB)",
                Base = 2,
                Minimum = 13,
                Maximum = 2500,
                MajorGridlineStyle = LineStyle.Dot,
            }
        );
        plot.Axes.Add(
            new LogarithmicAxis
            {
                Position = AxisPosition.Left,
                Title = "Root-mean-square error (%)",
                MajorGridlineStyle = LineStyle.Dot,
                StringFormat = "0.####",
                Minimum = 0.0001,
                Maximum = 600,
            }
        );
        plot.Legends.Add(new Legend { LegendLineSpacing = 4, LegendPosition = LegendPosition.BottomLeft });
        Draw("Dyadic", MarkerType.Square, "#E69F00", 2048, workload => Error(workload, SketchAlgorithm.Dyadic, 16));
        Draw("Agms", MarkerType.Triangle, "#CC79A7", 64, workload => Error(workload, SketchAlgorithm.Agms, 12));
        Draw("Plain hash sketch", MarkerType.Diamond, "#009E73", 2048, workload => PlainHashSketch.Error(workload, Seeds(60)));
        Draw("Hybrid (default)", MarkerType.Circle, "#0072B2", 2048, workload => Error(workload, SketchAlgorithm.Hybrid, 30));
        using FileStream file = File.Create(path);
        new SvgExporter
        {
            Width = 820,
            Height = 460,
            TextMeasurer = new RoomyText(),
            UseVerticalTextAlignmentWorkaround = true,
        }.Export(plot, file);

        double Error(Workload workload, SketchAlgorithm algorithm, int seeds) =>
            Trials.Run(workload, algorithm, Seeds(seeds), new JoinQuery())[0].Error;

        void Draw(string title, MarkerType marker, string color, int mostKilobytes, Func<Workload, double> error)
        {
            var series = new LineSeries
            {
                Title = title,
                MarkerType = marker,
                MarkerSize = 4,
                Color = OxyColor.Parse(color),
                MarkerFill = OxyColor.Parse(color),
            };
            for (int kilobytes = 16; kilobytes <= mostKilobytes; kilobytes *= 2)
            {
                series.Points.Add(new DataPoint(kilobytes, error(new Workload("", left, right, kilobytes << 10))));
            }

            plot.Series.Add(series);
        }
    }

    private int Seeds(int seeds) => (int)Math.Ceiling(effort * seeds);

    /// <summary>The viewer picks the font, so text gets room for a wide one.</summary>
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.62 * fontSize * (text?.Length ?? 0), 1.15 * fontSize);
    }
}

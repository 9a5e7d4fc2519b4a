using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SkimSketch.Bench.Accuracy;
using SkimSketch.Sketches;

namespace SkimSketch.Bench.Speed;

/// <summary>Raw updates by fingerprint at the default sizes, beside exact counting in a dictionary.</summary>
public class UpdateBenchmarks
{
    private const int Batch = 1 << 14;
    private readonly ulong[] _keys = Array.ConvertAll(Workload.Zipf(0.8, 4_000_000, 1 << 22, 1), key =>
        Trials.Fingerprint(key, 1)
    );
    private readonly SketchState[] _sketches =
    [
        .. Enum.GetValues<SketchAlgorithm>().Select(kind => SketchState.Create(new SketchOptions { Algorithm = kind })),
    ];
    private readonly Dictionary<ulong, long> _counts = [];
    private int _next;

    public static bool Run()
    {
        Summary summary = BenchmarkRunner.Run<UpdateBenchmarks>(
            ManualConfig
                .CreateEmpty()
                .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
                .AddLogger(NullLogger.Instance)
                .WithOptions(ConfigOptions.DisableLogFile)
                .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "BenchmarkDotNet"))
        );
        Report.Table("Raw updates", "Structure", "Million a second", "Time / dictionary's");
        foreach (BenchmarkReport result in summary.Reports)
        {
            double nanoseconds = result.ResultStatistics!.Median;
            Report.Row(
                result.BenchmarkCase.Descriptor.WorkloadMethod.Name,
                Report.Figure(1000 / nanoseconds),
                Report.Figure(nanoseconds / summary.Reports[0].ResultStatistics!.Median)
            );
        }

        return !summary.Reports.IsEmpty;
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Batch)]
    public void Dictionary()
    {
        foreach (ulong key in NextKeys())
        {
            System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(_counts, key, out _)++;
        }
    }

    [Benchmark(OperationsPerInvoke = Batch)]
    public void Hybrid() => Feed(SketchAlgorithm.Hybrid);

    [Benchmark(OperationsPerInvoke = Batch)]
    public void Dyadic() => Feed(SketchAlgorithm.Dyadic);

    [Benchmark(OperationsPerInvoke = Batch)]
    public void Agms() => Feed(SketchAlgorithm.Agms);

    private ReadOnlySpan<ulong> NextKeys() => _keys.AsSpan(_next = (_next + Batch) % _keys.Length, Batch);

    private void Feed(SketchAlgorithm algorithm)
    {
        SketchState sketch = _sketches[(int)algorithm];
        foreach (ulong key in NextKeys())
        {
            sketch.Add(key, 1);
        }
    }
}

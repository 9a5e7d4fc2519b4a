using SkimSketch.PowerShell.Objects;

namespace SkimSketch.PowerShell.Commands;

/// <summary>Turns the library's failures into terminating errors, and Ctrl+C into a cancellation token.</summary>
public abstract class SketchCmdlet : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource _stop = new();

    internal CancellationToken Cancellation => _stop.Token;

    internal IReadOnlyDictionary<string, object?> Bound => MyInvocation.BoundParameters!;

    /// <summary>What must be let go however the command ends.</summary>
    private protected IDisposable? Held { get; set; }

    public void Dispose()
    {
        Held?.Dispose();
        _stop.Dispose();
        GC.SuppressFinalize(this);
    }

    internal void WriteError(SketchException error, object? target = null) => WriteError(Errors.Record(error, target));

    /// <summary>Refuses parameters that would have no effect.</summary>
    internal void Forbid(IEnumerable<string> parameters, string reason)
    {
        if (parameters.FirstOrDefault(Bound.ContainsKey) is { } parameter)
        {
            throw SketchException.InvalidOption($"-{parameter} {reason}");
        }
    }

    private protected void WriteSketches(IEnumerable<Sketch> sketches) =>
        WriteObject(sketches.Select(SketchBag.Portable).ToList(), enumerateCollection: true);

    private protected virtual void Begin() { }

    private protected virtual void Process() { }

    private protected virtual void End() { }

    protected sealed override void BeginProcessing() => Run(static cmdlet => cmdlet.Begin());

    protected sealed override void ProcessRecord() => Run(static cmdlet => cmdlet.Process());

    protected sealed override void EndProcessing() => Run(static cmdlet => cmdlet.End());

    protected sealed override void StopProcessing() => _stop.Cancel();

    private void Run(Action<SketchCmdlet> step)
    {
        try
        {
            step(this);
        }
        catch (SketchException error)
        {
            ThrowTerminatingError(Errors.Record(error));
        }
        catch (OperationCanceledException) when (_stop.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
    }
}

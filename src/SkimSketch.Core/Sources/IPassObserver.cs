namespace SkimSketch.Sources;

/// <summary>An <see cref="IReadObserver"/> that also follows an answer which takes several passes.</summary>
internal interface IPassObserver
{
    /// <summary>A pass begins. The number of passes is an estimate.</summary>
    void Pass(int number, int passes);

    void EndPasses();
}

# Raw updates of each algorithm, with BenchmarkDotNet.
Invoke-Dotnet $tool updates

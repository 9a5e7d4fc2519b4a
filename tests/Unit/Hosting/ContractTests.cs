using PublicApiGenerator;
using Shell = System.Management.Automation.PowerShell;

namespace SkimSketch.Tests.Hosting;

/// <summary>
/// What scripts and programs rely on, against the record in tests/Contract. Lines may be added there, never removed.
/// </summary>
public class ContractTests
{
    [Fact]
    public void The_public_types_are_as_recorded() =>
        Compare(
            "types.txt",
            typeof(Sketch).Assembly.GeneratePublicApi(new ApiGeneratorOptions { IncludeAssemblyAttributes = false })
        );

    [Fact]
    public void The_cmdlets_are_as_recorded()
    {
        using Shell shell = HostedTests.Open();
        Compare(
            "cmdlets.txt",
            HostedTests.Run(
                shell,
                """
                foreach ($command in Get-Command -Module SkimSketch | Sort-Object Name) {
                    "$command -> $($command.OutputType.Name)"
                    foreach ($parameter in $command.Parameters.Values | Sort-Object Name) {
                        if ($parameter.Name -in [Management.Automation.Cmdlet]::CommonParameters) { continue }
                        $traits = foreach ($set in $parameter.ParameterSets.GetEnumerator()) {
                            if ($set.Key -ne '__AllParameterSets') { "set=$($set.Key)" }
                            if ($set.Value.Position -ge 0) { "position=$($set.Value.Position)" }
                            'IsMandatory', 'ValueFromPipeline', 'ValueFromPipelineByPropertyName',
                                'ValueFromRemainingArguments' | Where-Object { $set.Value.$_ }
                        }
                        $traits = @($traits) + @($parameter.Aliases | ForEach-Object { "alias=$_" })
                        # A parameter that was widened from a character to text is recorded with both types, since both bind.
                        if ($parameter.Attributes.TypeId.Name -contains 'DelimiterTextAttribute') {
                            "    -$($parameter.Name) Char $traits".TrimEnd()
                        }
                        "    -$($parameter.Name) $($parameter.ParameterType.Name) $traits".TrimEnd()
                    }
                }
                """
            )
        );
    }

    private static void Compare(string name, string actual)
    {
        string recorded = Path.Combine(Support.Root, "tests", "Contract", name),
            received = Path.Combine(Support.Root, "artifacts", name);
        File.WriteAllText(received, actual.ReplaceLineEndings("\n").TrimEnd() + "\n");
        Assert.True(
            File.ReadAllLines(recorded).SequenceEqual(File.ReadAllLines(received)),
            $"The contract differs. Compare {received} with {recorded}, and copy it there if it only adds."
        );
    }
}

using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Page;

public class ScriptTests
{
    [Fact]
    public async Task The_TypeScript_unit_tests_pass()
    {
        var run = await Shell.RunProgramAsync(
            Prerequisites.FindProgram("node"), Repository.GetPath("src/RigGateway.Web/scripts/test.mjs"));

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        Assert.Matches(@"pass [1-9]", run.Output);
    }
}

using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Deploy;

public sealed class SettingsCommandTests : IDisposable
{
    private readonly TemporaryDirectory _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_value_goes_on_its_own_line_or_its_commented_default_or_the_end_and_the_file_is_only_read()
    {
        const string Before = "# Ours\r\n#http_port = 8080\r\nHTTP-Port=wrong\r\n#id = rig1\r\ntwin = wk3 # best";
        var file = _scratch.WriteFile("rig.conf", Before);

        var run = await Shell.RunGatewayAsync(
            "settings", "--config", file, "--set", "http_port=80", "--set", "id=a", "--set", "max_bpm=150");

        Assert.Equal(
            "# Ours\n#http_port = 8080\nhttp_port = 80\nid = a\ntwin = wk3 # best\nmax_bpm = 150\n", run.Output);
        Assert.Equal(Before, File.ReadAllText(file));
    }

    [Theory]
    [InlineData("a=b #c ")]
    [InlineData("'quoted'")]
    [InlineData("say \"hi\" #1")]
    [InlineData("")]
    public async Task A_value_is_read_back_as_it_was_set_and_an_unset_one_is_its_default(string password)
    {
        var written = await Shell.RunGatewayAsync("settings", "--set", $"viewer_password={password}");

        var read = await Shell.RunGatewayAsync(
            "settings", "--config", _scratch.WriteFile("rig.conf", written.Output), "--get", "viewer_password", "--get",
            "http_port");

        Assert.Equal([password, "8080", ""], read.Output.Split(Environment.NewLine));
    }

    [Theory]
    [InlineData("--get", "htp_port", "Did you mean http_port?")]
    [InlineData("--set", "http_port=1883", "both 1883")]
    [InlineData("--set", "secret", "needs KEY=VALUE")]
    [InlineData("--set", "viewer_pasword=secret", "Did you mean viewer_password?")]
    [InlineData("--set", "key=secret\nmax_bpm=300", "one line")]
    [InlineData("--set", "key=\"secret\" #'a' #", "one kind of quote")]
    public async Task An_error_prints_no_settings_and_no_secret(string flag, string value, string expectedText)
    {
        var run = await Shell.RunGatewayAsync("settings", flag, value);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(expectedText, run.Error);
        Assert.DoesNotContain("secret", run.Error);
    }
}

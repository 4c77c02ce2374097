using System.Text;
using RigGateway.Device.Pacing;
using RigGateway.Files.Tables;
using RigGateway.Rig.Protocols;

namespace RigGateway.Rig.Tests.Protocols;

public sealed class ProtocolParserTests
{
    private const string Version1 = """
        # Every kind of line
        version 1
        name Café #2
        about All of it
        record First run
        prompt Watch!
        hold bpm=60 duty=0.4 beats=2   # a comment
        repeat 2
          mark again
          ramp bpm=120 beats=2
          0.8
        end
        sinus bpm=60 swing=6 breath=4 beats=2
        premature every=3 early=0.6 beats=3
        irregular spread=0 seed=5 seconds=2
        intervals file=rr.txt duty=0.3
        record-stop
        """;

    [Fact]
    public void A_version_1_file_gives_its_beats_and_cues()
    {
        var protocol = ParseProtocol(Version1);

        double[] periods = [1, 1, 60 / 90.0, 0.5, 0.8, 0.5, 0.5, 0.8, 1, 60 / 66.0, 1, 0.6, 1.4, 1, 1, 0.85, 0.7];
        Assert.Equal(periods, protocol.Beats.Select(beat => beat.PeriodSeconds), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(("Café #2", "All of it", 0.3), ($"{protocol.Name}", $"{protocol.About}", protocol.Beats[^1].Duty));
        Assert.Equal(
            [
                (0, CueKind.Record, "First run"), (0, CueKind.Prompt, "Watch!"), (2, CueKind.Mark, "again"),
                (5, CueKind.Mark, "again"), (17, CueKind.RecordStop, ""),
            ],
            protocol.Cues.Where(cue => cue.Kind != CueKind.Step).Select(cue => (cue.Beat, cue.Kind, $"{cue.Text}")));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void A_file_as_people_save_it_gives_the_same_protocol(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var saved = Version1.Replace("hold bpm=60 duty=0.4", "Hold\tBPM = 60\u00A0duty=0,4")
            .ReplaceLineEndings(" \r\n");

        var protocol = ParseProtocol(TextFile.DecodeText([.. encoding.GetPreamble(), .. encoding.GetBytes(saved)]));

        Assert.Equal(ParseProtocol(Version1).Beats, protocol.Beats);
        Assert.Equal("Café #2", protocol.Name?.ToString());
    }

    [Theory]
    [InlineData("0.8\n0.9\n")]
    [InlineData("RR (ms)\r\n800\r\n900")]
    [InlineData("\"rr\"\n\"0,8\"\n\"0,9\"\n")]
    public void A_plain_column_of_intervals_is_a_protocol(string text) => Assert.Equal(
        [0.8, 0.9], ParseProtocol(text).Beats.Select(beat => Math.Round(beat.PeriodSeconds, 6)));

    [Theory]
    [InlineData("hold duty=0,400 seconds=1,20", 1, 0.4)]
    [InlineData("hold bpm=62,500 beats=1", 0.96, 0.4)]
    [InlineData("1,200", 1.2, 0.4)]
    public void A_comma_with_one_possible_meaning_is_taken(string text, double period, double duty)
    {
        var beat = ParseProtocol(text).Beats[0];

        Assert.Equal((period, duty), (Math.Round(beat.PeriodSeconds, 6), beat.Duty));
    }

    [Fact]
    public void An_irregular_rhythm_has_its_mean_and_spread_a_constant_systole_and_follows_its_seed()
    {
        var beats = ParseProtocol("irregular bpm=80 duty=0.3 spread=0.2 seed=3 beats=5000").Beats;
        var periods = beats.Select(beat => beat.PeriodSeconds).ToList();

        // A normal distribution cut off at two standard deviations keeps 0.8796 of its spread.
        Assert.Equal(0.75, periods.Average(), 0.01);
        Assert.Equal(0.75 * 0.2 * 0.8796, Math.Sqrt(periods.Average(period => Math.Pow(period - 0.75, 2))), 0.005);
        Assert.All(beats, beat => Assert.Equal(0.225, beat.Timing.SystoleNs / 1e9, 1e-6));
        Assert.Equal(beats.Take(9), ParseProtocol("irregular bpm=80 duty=0.3 spread=0.2 seed=3 beats=9").Beats);
        Assert.NotEqual(beats.Take(9), ParseProtocol("irregular bpm=80 duty=0.3 spread=0.2 seed=4 beats=9").Beats);
    }

    [Theory]
    [InlineData("hold seconds=5\n\nhold bpm=200 seconds=5", "line 3: bpm 200 is out of range")]
    [InlineData("ramp bpm=181 seconds=5", "line 1: bpm 181 is out of range")]
    [InlineData("premature bpm=120 early=0.5 beats=9", "line 1: in beat 4 of this step, bpm 240 is out of range")]
    [InlineData("0.8\n0.1", "line 2: for the interval 0.1, bpm 600")]
    [InlineData("0.8\n0", "line 2: for the interval 0")]
    [InlineData("800,900", "line 1: a line of intervals holds one number")]
    [InlineData("hlod bpm=60", "line 1: 'hlod bpm=60' is not a step. Did you mean hold?")]
    [InlineData("hold bpm=60", "line 1: hold needs its length")]
    [InlineData("hold 60 seconds=1", "line 1: '60' is not of the form name=value")]
    [InlineData("hold rate=60 seconds=1", "line 1: unknown field 'rate'. This step takes bpm, duty, seconds, beats")]
    [InlineData("hold bpm=NaN seconds=1", "line 1: bpm is 'NaN'")]
    [InlineData("repeat 2\nhold beats=1", "line 1: this repeat has no end")]
    [InlineData("hold seconds=1,200", "line 1: seconds 1,200 can be read in two ways. Write 1200 or 1.200.")]
    [InlineData("hold beats=1,000", "line 1: beats 1,000 can be read in two ways")]
    [InlineData("end", "line 1: no repeat")]
    [InlineData("repeat 1000\nrepeat 1000\nrepeat 1000\nend\nend\nend", "the repeats make over 50000 lines")]
    [InlineData("hold seconds=20000", "line 1: the protocol is over")]
    [InlineData("record\nrecord", "line 2: a recording is running")]
    [InlineData("intervals file=other", "line 1: there is no stored file 'other'")]
    [InlineData("version 2", "line 1: this RigGateway reads protocols of version 1")]
    [InlineData("prompt Hello", "has no beats")]
    public void A_bad_file_is_rejected_with_its_line_and_the_reason(string text, string message) =>
        Assert.Contains(message, Assert.Throws<ValidationException>(() => ParseProtocol(text)).Message);

    [Fact]
    public void A_long_line_is_rejected_before_a_repeat_can_multiply_its_work_and_a_long_comment_is_not()
    {
        var comment = $"#{new string('x', 60_000)}";

        Assert.Single(ParseProtocol($"{comment}\nhold beats=1").Beats);
        Assert.StartsWith(
            "line 2: the text is over 1000 characters",
            Assert.Throws<ValidationException>(() => ParseProtocol($"repeat 1000\nhold beats=1 {comment}\nend"))
                .Message);
    }

    [Fact]
    public void Any_damage_is_rejected_or_leaves_only_safe_beats() => SeededRandom.CheckProperty(2000, random =>
    {
        var text = Version1.ToCharArray();
        for (var damage = random.Next(1, 4); damage > 0; damage--)
        {
            text[random.Next(text.Length)] = "\n#=0199-., \0e"[random.Next(13)];
        }

        var error = Record.Exception(() => Assert.All(
            ParseProtocol(new string(text)).Beats, beat =>
                Assert.True(
                    beat.Timing is { SystoleNs: >= 79_999_000 and <= 1_500_001_000 } shape
                    && shape.PeriodNs - shape.SystoleNs >= 99_999_000)));

        Assert.True(error is null or ValidationException, $"{error}");
    });

    private static Protocol ParseProtocol(string text) => ProtocolParser.Parse(
        text, new SafetyLimits(), name => name == "rr.txt" ? "rr_ms\n850\n700\n" : null);
}

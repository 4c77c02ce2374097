using System.Text;
using CsCheck;
using RigGateway.Files.Signals;
using static RigGateway.Files.Tests.Signals.PulseFixture;

namespace RigGateway.Files.Tests.Signals;

public sealed class BinaryRecordTests : IDisposable
{
    private readonly PulseFixture _pulse = new();

    public void Dispose() => _pulse.Dispose();

    [Theory]
    [InlineData(16, 16)]
    [InlineData(24, 24)]
    [InlineData(32, 32)]
    [InlineData(61, 16)]
    [InlineData(80, 8)]
    [InlineData(160, 16)]
    [InlineData(212, 12)]
    public void Any_WFDB_samples_come_back_at_their_rates_with_their_gaps(int format, int bits)
    {
        var missing = -1 << (bits - 1);
        var sample = Gen.Frequency((30, Gen.Int[missing + 1, ~missing]), (1, Gen.Int[missing, missing]));
        Gen.Select(sample.Array[300], Gen.Int[-9, 9]).CheckProperty(10, generated =>
        {
            var (samples, baseline) = generated;
            var gain = -(missing / 100.0);
            File.WriteAllBytes(_pulse.Directory["r.dat"], [1, 2, 3, .. PackSamples(format, samples)]);
            var header = _pulse.Directory.WriteFile(
                "r.hea", $"# made here\nr 2 50 100 12:00:00\n"
                + $"r.dat {format}+3 {gain}/mL/s {bits} {baseline} 0 0 0 Root flow\n"
                + $"r.dat {format}x2 {gain}({baseline})/mmHg {bits} 77 0 0 0 ABP\n");

            var read = SignalReader.ReadSignals([header], new());

            double GetValue(int stored) => stored == missing ? double.NaN : ((double)stored - baseline) / gain;
            Assert.Equal((100, 50), (read.Pressure!.RateHz, read.Flow!.RateHz));
            Assert.Equal(samples.Where((_, i) => i % 3 == 0).Select(GetValue).Take(90), [.. read.Flow.Values[..90]]);
            Assert.Equal(
                samples.Where((_, i) => i % 3 > 0).Select(GetValue).Take(190), [.. read.Pressure.Values[..190]]);
        });
    }

    [Fact]
    public void A_WFDB_record_is_found_from_any_of_its_files_and_names_what_it_lacks()
    {
        var header = _pulse.Directory.WriteFile("r.hea", "r 1 100 400\n../r.dat 16 100/mmHg 16 0 0 0 0 ART\n");
        Message GetError() =>
            Assert.Throws<ValidationException>(() => SignalReader.ReadSignals([header], new())).Error.Message;
        MessageAssert.HasTerms(GetError(), "table.wfdb-no-signal-file", "signal_file=r.dat");
        var data = _pulse.Directory["r.dat"];
        File.WriteAllBytes(
            data, PackSamples(16, [.. Enumerable.Range(0, Count).Select(i => (int)(100 * GetPressure(i / 100.0)))]));

        Assert.All((string[][])[[header], [data], [data, header], [_pulse.Directory["r"]]], paths =>
        {
            var read = SignalReader.ReadSignals(paths, new());
            Assert.Equal(120, read.Pressure!.Values[25], 0.011);
            MessageAssert.HasTerms(Assert.Single(read.Warnings), "table.truncated", "percent=50");
        });
        _pulse.Directory.WriteFile("r.hea", "r 1 100\nr.dat 516 100/mmHg\n");
        MessageAssert.HasTerms(GetError(), "format=516");
        _pulse.Directory.WriteFile("r.hea", "r/2 1 100 9\nr_layout 0\nr_0001 9\n");
        MessageAssert.HasTerms(GetError(), "segment=r_0001", "extension=.hea");
    }

    [Fact]
    public void An_EDF_file_gives_its_physical_values() =>
        AssertComplete(_pulse.ReadSignals(CreateEdf("EDF+C", 1)), 0.02);

    [Fact]
    public void A_pause_in_an_EDF_file_is_a_gap()
    {
        var pressure = _pulse.ReadSignals(CreateEdf("EDF+D", 3.5)).Pressure!;

        Assert.Equal((450, 250), (pressure.Count, pressure.Values.Count(double.NaN)));
        Assert.Equal(120, pressure.GetValueAt(3.75), 0.02);
    }

    [Fact]
    public void Any_damage_to_a_header_gives_signals_or_an_error()
    {
        var wfdb = Encoding.ASCII.GetBytes(
            "r 2 100/5(1) 50\nr.dat 212x2:1+4 2(-9)/mmHg 12 0 0 0 0 ABP\nr.dat 212 1/mL/s 12 0 0 0 0 Q\n");
        File.WriteAllBytes(_pulse.Directory["r.dat"], CreateEdf("", 1));
        var edits = Gen.Select(Gen.Double[0, 0.999], Gen.OneOf([.. "0199-+.e x/\n\0"u8])).Array[1, 8];
        Gen.Select(Gen.OneOf(("r.hea", wfdb), ("r.edf", CreateEdf("EDF+D", 3))), edits).CheckProperty(1000, generated =>
        {
            var (path, bytes) = (_pulse.Directory[generated.Item1.Item1], generated.Item1.Item2.ToArray());
            Array.ForEach(generated.Item2, edit => bytes[(int)(edit.Item1 * bytes.Length)] = edit.Item2);
            File.WriteAllBytes(path, bytes);
            var error = Record.Exception(() => SignalReader.ReadSignals([path], new()));
            Assert.True(error is null or ValidationException, $"{error}");
        });
    }

    private static byte[] PackSamples(int format, int[] samples) => format switch
    {
        212 => [.. samples.Chunk(2).SelectMany(pair =>
            new[] { (byte)pair[0], (byte)(((pair[0] >> 8) & 15) | ((pair[1] >> 4) & 240)), (byte)pair[1] })],
        80 => [.. samples.Select(sample => (byte)(sample + 128))],
        160 => PackSamples(16, [.. samples.Select(sample => sample + 32768)]),
        61 => [.. samples.SelectMany(sample => new[] { (byte)(sample >> 8), (byte)sample })],
        _ => [.. samples.SelectMany(sample => BitConverter.GetBytes(sample).Take(format / 8))],
    };

    /// <summary>Two records of one second, of -10 to 30 L/min and 0 to 250 mmHg.</summary>
    private static byte[] CreateEdf(string kind, double secondOnset)
    {
        static string FormatFields(int width, params string[] texts) =>
            string.Concat(texts.Select(text => text.PadRight(width)));
        static byte[] CreateSecond(Func<double, double> part) =>
            PackSamples(
                16, [.. Enumerable.Range(0, 100).Select(i => (int)Math.Round(part(i / 100.0) * 65535 - 32768))]);
        static byte[] CreateRecord(double onset) =>
        [
            .. CreateSecond(t => (0.06 * GetFlow(t) + 10) / 40),
            .. Encoding.ASCII.GetBytes($"+{onset}\x14\x14".PadRight(16, '\0')),
            .. CreateSecond(t => GetPressure(t) / 250),
        ];
        var header = FormatFields(8, "0") + FormatFields(80, "X", "X") + FormatFields(8, "01.01.25", "12.00.00", "1024")
            + FormatFields(44, kind) + FormatFields(8, "2", "1") + FormatFields(4, "3")
            + FormatFields(16, "Probe", "EDF Annotations", "ABP") + FormatFields(80, "", "", "")
            + FormatFields(8, "L/min", "", "mmHg", "-10", "-1", "0", "30", "1", "250", "-32768", "-32768", "-32768")
            + FormatFields(8, "32767", "32767", "32767") + FormatFields(80, "", "", "") + FormatFields(
                8, "100", "8", "100")
            + FormatFields(32, "", "", "");
        return [.. Encoding.ASCII.GetBytes(header), .. CreateRecord(0), .. CreateRecord(secondOnset)];
    }
}

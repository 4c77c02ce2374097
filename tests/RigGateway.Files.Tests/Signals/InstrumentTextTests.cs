using CsCheck;
using static RigGateway.Files.Tests.Signals.PulseFixture;

namespace RigGateway.Files.Tests.Signals;

public sealed class InstrumentTextTests : IDisposable
{
    private const double KPaPerMmHg = 0.133322387415;

    private static readonly Dictionary<string, string> Texts = new()
    {
        ["a rate above the names"] = "# Sample rate: 100 Hz\n# Heart rate: 60\npressure,flow\n" + CreateUntimedRows(),
        ["a rate in kHz"] =
            "Sampling frequency (kHz),0.1\nFlow rate: 5 L/min\npressure,flow (mL/s)\n" + CreateUntimedRows(),
        ["settings"] = "Frequency: 1.2 Hz\nrate_hz=100\nflow_unit=L/min\npressure,flow\n"
            + FormatRows((_, p, q) => $"{p},{q * 0.06}"),
        ["numbered samples"] = "'sample interval','ABP','Flow'\n'0.01 sec','mmHg','mL/s'\n"
            + FormatRows((t, p, q) => $"{t * 100:F0},{p},{q}"),
        ["an interval"] = "Intervalo de muestreo = 10 ms\nPresión,Caudal\n" + CreateUntimedRows(),
        ["lists of names and units"] = "fs=100\nChannels: AoP, AoQ\nUnits: kPa, L/min\n"
            + FormatRows((_, p, q) => $"{p * KPaPerMmHg},{q * 0.06}"),
        ["units above the names"] = "Units,kPa,L/min\nOperator,Ana\nTime,A,B\n"
            + FormatRows((t, p, q) => $"{t},{p * KPaPerMmHg},{q * 0.06}"),
        ["a line for each channel"] =
            "Channel 1: Aortic flow (L/min)\nChannel 2: Aortic pressure\nChannel 2 unit: kPa\n"
            + "Time\tCH1\tCH2\n" + FormatRows((t, p, q) => $"{t}\t{q * 0.06}\t{p * KPaPerMmHg}"),
        ["channels and no names"] = "Sample rate,100\nCH1: Pressure [mmHg]\nCH2: Flow [mL/s]\n" + CreateUntimedRows(),
        ["times to the right"] = "pressure,time,flow,time\n" + CreateTwoClockRows((a, p, b, q) => $"{p},{a},{q},{b}"),
        ["times named for their signals"] = "pressure,pressure_time,flow,flow_time\n"
            + CreateTwoClockRows((a, p, b, q) => $"{p},{a},{q},{b}"),
        ["times to the left"] = "t1,p1,t2,q2\n" + CreateTwoClockRows((a, p, b, q) => $"{a},{p},{b},{q}"),
        ["quoted times"] = "'Elapsed time','ABP','Flow'\n'hh:mm:ss.mmm','mmHg','mL/s'\n"
            + FormatRows((t, p, q) => $"'0:{t:00.000}',{p},{q}"),
        ["a date after the time"] = "'Time and date','ABP','Flow'\n'hh:mm:ss.mmm dd/mm/yyyy','mmHg','mL/s'\n"
            + FormatRows((t, p, q) => $"'[{FormatClock(t)} 04/05/2704]',{p},{q}"),
        ["brackets between blanks"] =
            "time pressure flow\n" + FormatRows((t, p, q) => $"[2025-03-04 {FormatClock(t)}] {p} {q}"),
        ["Serial Studio"] = "RX Date/Time,Pressure,Flow\n"
            + FormatRows((t, p, q) => $"2025/03/04/ {FormatClock(t).Replace(".", "::")},{p},{q}"),
        ["a serial monitor"] = $"5,12\n{FormatClock(0)} -> Ready\n{FormatClock(0)} -> pressure,flow\n"
            + FormatRows((t, p, q) => $"{FormatClock(t)} -> {p},{q}"),
        ["a serial monitor with the board's clock"] = $"{FormatClock(0)} -> time_ms\tpressure\tflow\n"
            + FormatRows((t, p, q) => $"{FormatClock(Math.Floor(t * 7) / 7)} -> {t * 1000:F0}\t{p}\t{q}"),
        ["a serial plotter"] =
            "Starting\n" + FormatRows((t, p, q) => $"{FormatClock(t)} -> Pressure:{p:F3} Flow:{q:F3}"),
        ["labels with units, a line each"] =
            FormatRows((t, p, q) => $"t = {t:F2} s\nP = {p * KPaPerMmHg:F5} kPa\nQ = {q * 0.06:F5} L/min"),
        ["JSON objects"] = FormatRows((t, p, q) => $"{{\"time\":{t:F2},\"pressure\":{p:F4},\"flow\":{q:F4}}}"),
        ["BIOPAC"] = "lab.acq\n10 msec/sample\n3 channels\nECG\nmV\nRoot\nmmHg\nProbe 2\nL/min\nmin,CH1,CH2,CH9,\n"
            + ",200,200,200,\n" + FormatRows((t, p, q) => $"{t / 60:G3},0.1,{p},{q * 0.06},"),
        ["BIOPAC with no times"] = "lab.acq\n10 msec/sample\n2 channels\nRoot\nmmHg\nProbe\nmL/sec\nCH1\tCH2\t\n"
            + FormatRows((_, p, q) => $"{p}\t{q}\t"),
        ["three times in all"] = "Time,Monitor/ART,Flow\n"
            + FormatRows((t, p, q) => $"{(t is < 0.015 or > 1.985 ? t : "")},{p},{q}"),
        ["American units"] = "time,pressure_inH2O,flow_gph\n"
            + FormatRows((t, p, q) => $"{t},{p * 0.535240},{q * 0.9510194}"),
        ["units within the names"] = "Time (s) Run #1,pressure_psi_2,Flow (gal/min) Run #1\n"
            + FormatRows((t, p, q) => $"{t},{p * 0.01933678},{q * 0.01585032}"),
        ["other pressures first"] = "time,LVP (mmHg),CVP (mmHg),Airflow (L/s),AoP (mmHg),AoF (mL/s)\n"
            + FormatRows((t, p, q) => $"{t},{q / 2},5,0.3,{p},{q}"),
    };

    private readonly PulseFixture _pulse = new();

    public static TheoryData<string> VariantNames => [.. Texts.Keys];

    public void Dispose() => _pulse.Dispose();

    [Fact]
    public void An_unreadable_cell_does_not_hide_the_doubt_about_the_heading()
    {
        var read = _pulse.ReadSignals(
            "lab.acq\n10 msec/sample\n3 channels\nECG\nmV\nRoot\nmmHg\nProbe 2\nL/min\nmin,CH1,CH2,CH9,\n"
            + ",100,200,200,\n" + FormatRows((t, p, q) => $"{t / 60:G3},0.1,{(t == 1 ? "oops" : $"{p}")},{q * 0.06},"));

        Assert.Contains(read.Warnings, warning => warning.HasTerms("table.uneven-channels"));
        Assert.Contains(read.Warnings, warning => warning.HasTerms("given=oops"));
    }

    [Theory]
    [MemberData(nameof(VariantNames))]
    public void An_instruments_text_gives_the_clean_result(string variant)
    {
        var read = _pulse.ReadSignals(Texts[variant]);

        Assert.Empty(read.Warnings);
        AssertComplete(read with { Flow = read.Flow?.Slice(-0.001, 2) });
    }

    [Fact]
    public void Saved_tuples_are_read_by_position() => AssertComplete(_pulse.ReadSignals(
        "Ready\n" + FormatRows((t, p, q) => $"({t}, {p}, {q})"),
        new() { TimeColumn = "1", PressureColumn = "2", FlowColumn = "3" }));

    [Theory]
    [InlineData(0.016)]
    [InlineData(0.033)]
    [InlineData(0.12)]
    public void Rows_that_arrived_in_bursts_are_spaced_evenly_and_a_pause_stays_a_gap(double burst)
    {
        var times = Enumerable.Range(0, 2000).Select(row => row / 100.0).Where(t => t is < 12 or >= 14).ToList();

        var pressure = _pulse.ReadSignals("time,pressure\n"
            + string.Concat(times.Select(t => $"{FormatClock(Math.Ceiling(t / burst) * burst)},{GetPressure(t)}\n")))
                .Pressure!;

        Assert.Equal(100, pressure.RateHz, 0.1);
        Assert.Equal(200, pressure.Values.Count(double.NaN), 15.0);
        Assert.Equal(GetPressure(11.5), pressure.GetValueAt(11.5), 0.5);
    }

    [Fact]
    public void An_empty_row_among_untimed_ones_keeps_its_place()
    {
        var pressure = _pulse.ReadSignals(
            "Time,ART\n" + FormatRows((t, p, _) => $"{(t is < 0.015 or > 1.985 ? t : "")},{(t == 0.5 ? "" : p)}"))
                .Pressure!;

        Assert.Equal(
            (Count, double.NaN, GetPressure(0.51)), (pressure.Count, pressure.Values[50], pressure.Values[51]));
    }

    [Fact]
    public void Two_whole_numbers_after_a_stamp_are_two_columns()
    {
        var text = FormatRows((t, p, q) => $"{FormatClock(t)} -> {q + 100:F0},{p + 100:F0}");

        MessageAssert.HasTerms(_pulse.GetError(text), "min=100", "max=400", "min=180", "max=220");
        Assert.Equal(220, _pulse.ReadSignals(text, new() { PressureColumn = "3" }).Pressure!.Values[25]);
    }

    [Fact]
    public void A_period_that_ends_on_its_first_row_counts_that_row_once() =>
        AssertComplete(_pulse.ReadSignals(CreateCleanCsv() + $"2.00,{GetPressure(0):F3},0\n"));

    [Fact]
    public void An_absolute_pressure_loses_the_atmosphere_and_says_so()
    {
        string CreateText(string name, double air) =>
            $"time,{name},flow\n" + FormatRows((t, p, q) => $"{t},{air + p * KPaPerMmHg},{q}");

        var read = _pulse.ReadSignals(CreateText("Absolute pressure (kPa)", 101.325));

        AssertComplete(read);
        MessageAssert.HasTerms(Assert.Single(read.Warnings), "@atmosphere");
        MessageAssert.HasTerms(_pulse.GetError(CreateText("P (kPa)", 78)), "@atmosphere");
        MessageAssert.HasTerms(_pulse.GetError(CreateText("Presión absoluta", 101)), "@pressure_unit");
        AssertComplete(_pulse.ReadSignals(CreateText("P (kPa)", 78), new() { AtmosphereKPa = 78 }));
    }

    [Fact]
    public void A_suffix_that_is_no_unit_is_read_and_the_assumption_is_kept()
    {
        var read = _pulse.ReadSignals("time,pressure_aortic,flow_mL_s\n" + FormatRows());

        AssertComplete(read);
        Assert.Equal(new("pressure", "mmHg"), Assert.Single(read.AssumedUnits));
    }

    [Fact]
    public void Second_pressures_keep_their_own_units_and_are_never_the_artery()
    {
        var text = "time,LV pressure (kPa),femoral_mmHg,root_mmHg,flow\n"
            + FormatRows((t, p, q) => $"{t},{(p + 9) * KPaPerMmHg},{p - 4},{p},{q}");

        var read = _pulse.ReadSignals(text, new() { DistalColumn = "femoral" });

        AssertComplete(read);
        Assert.Equal(109, read.Ventricle!.Values[0], 1e-6);
        Assert.Equal(96, read.Distal!.Values[0]);
        MessageAssert.HasTerms(
            _pulse.GetError(text, new() { DistalColumn = "x" }), "signal.no-such-column", "@distal_column", "given=x");
        MessageAssert.HasTerms(
            _pulse.GetError(text, new() { PressureColumn = "3", DistalColumn = "3" }), "signal.same-column");
    }

    [Fact]
    public void An_exports_further_columns_are_its_channels()
    {
        var text = "time_s,pressure_mmHg,flow_mL_s,valve,model_mmHg,probe_at_outflow,simulated,"
            + "run_time_s,distal_mmHg,left_leg_mL_s,bath_degC,My notes\n"
            + FormatRows((t, p, q) => $"{t},{p},{q},0,,0,0,{3 * t},{p - 4},{q / 2},36.9,1");

        var read = _pulse.ReadSignals(text, new() { DistalColumn = "distal" });

        AssertComplete(read);
        Assert.Equal((96, 100), (read.Distal!.Values[0], read.Distal.RateHz));
        Assert.Equal(
            [("run_time", "s", 0.75), ("distal", "mmHg", 116), ("left_leg", "mL/s", 150), ("bath", "°C", 36.9)],
            read.ExtraSignals.Select(other => (other.Channel.Name, other.Channel.Unit, other.Signal.Values[25])));
    }

    [Fact]
    public void Any_damage_to_an_instruments_text_gives_signals_or_an_error()
    {
        var fragments = Gen.OneOf(
            ",", "\t", " ", "\n", "'", "[", "]", ":", "::", "=", " -> ", "0", "99999", "1e308",
            "CH3: ", "Units:", "+01");
        var edits = Gen.Select(Gen.Int[0, 399], Gen.Int[0, 9], fragments).Array[1, 6];
        Gen.Select(Gen.OneOf([.. Texts.Values]), edits).CheckProperty(600, generated =>
        {
            var text = generated.Item2.Aggregate(generated.Item1[..900], (prefixLength, edit) =>
                prefixLength[..edit.Item1] + edit.Item3 + prefixLength[(edit.Item1 + edit.Item2)..]);
            var error = Record.Exception(() => _pulse.ReadSignals(text));
            Assert.True(error is null or ValidationException, $"{error}");
        });
    }

    private static string FormatClock(double seconds) =>
        $"{TimeSpan.FromSeconds(43_259.0001 + seconds):hh\\:mm\\:ss\\.fff}";

    private static string CreateUntimedRows() => FormatRows((_, p, q) => $"{p},{q}");

    /// <summary>Rows in which the flow's clock is half a second behind, and goes on for as much longer.</summary>
    private static string CreateTwoClockRows(Func<string, string, string, string, string> row) => string.Concat(
        Enumerable.Range(0, Count + 50).Select(index => (Pressure: index / 100.0, Flow: (index - 50) / 100.0))
            .Select(t => row(
                t.Pressure < 2 ? $"{t.Pressure}" : "", t.Pressure < 2 ? $"{GetPressure(t.Pressure)}" : "", $"{t.Flow}",
                $"{GetFlow(t.Flow)}") + "\n"));
}

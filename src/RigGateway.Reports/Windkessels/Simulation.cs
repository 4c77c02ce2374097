using RigGateway.Models.Beats;
using RigGateway.Models.Windkessels;

namespace RigGateway.Reports.Windkessels;

/// <summary>
/// One Windkessel under the textbook inflow: its settled beat, or some beats from a starting pressure.
/// </summary>
internal sealed class Simulation
{
    private readonly TextbookResponse _response;

    /// <param name="values">The values that differ from the defaults. Without cycles, the beat is settled.</param>
    public Simulation(WindkesselKind kind, IReadOnlyDictionary<NumberInput, double> values)
    {
        // A Zc or an L of zero is valid input. The minimum element gives the same result to every displayed digit.
        Model = new Windkessel(kind, GetValue(SimulationInputs.R), GetValue(SimulationInputs.C),
            GetNonzeroValue(SimulationInputs.Zc), GetNonzeroValue(SimulationInputs.L));
        Inflow = new TextbookInflow(
            GetValue(SimulationInputs.Bpm), GetValue(SimulationInputs.Duty), GetValue(SimulationInputs.PeakFlow));
        (FloorMmHg, Cycles) = (GetValue(SimulationInputs.Floor), (int)GetValue(SimulationInputs.Cycles));
        StartMmHg = values.ContainsKey(SimulationInputs.Cycles) ? GetValue(SimulationInputs.P0) : null;
        _response = StartMmHg is { } start ? Model.SimulateTransient(Inflow, start - FloorMmHg) : Model.Settle(Inflow);

        double GetValue(NumberInput parameter) => values.GetValueOrDefault(parameter, parameter.Default);

        double GetNonzeroValue(NumberInput parameter) => Math.Max(GetValue(parameter), Windkessel.MinElement);
    }

    public Windkessel Model { get; }

    public TextbookInflow Inflow { get; }

    public double FloorMmHg { get; }

    public int Cycles { get; }

    /// <summary>Null for the settled beat.</summary>
    public double? StartMmHg { get; }

    public static WindkesselKind ParseKind(string text)
    {
        var kinds = Enum.GetValues<WindkesselKind>().ToDictionary(
            kind => kind.ToKebabCase(), StringComparer.OrdinalIgnoreCase);
        return kinds.TryGetValue(text, out var named) ? named : throw new InputValue("model", text).CreateError(
            "not-a-choice",
            SimulationMessages.UnknownModel(NameSuggester.TruncateText(text)).With("choices", kinds.Keys));
    }

    public double GetPressureAt(double time) => FloorMmHg + _response.PressureAt(time);

    public double GetOutflowAt(double time) => _response.GetOutflowAt(time);

    public double GetDecayAt(double time) => FloorMmHg + _response.GetDecayAt(time);

    public BloodPressure GetLastBeat()
    {
        var (systolic, diastolic, mean) = _response.Beat(Cycles - 1);
        return new BloodPressure(FloorMmHg + systolic, FloorMmHg + diastolic, FloorMmHg + mean);
    }

    /// <summary>
    /// Times to draw at, both ends included. Half of a beat's points are in its systole, however short.
    /// </summary>
    public double[] GetTimes(int pointsPerBeat, int beats)
    {
        var half = pointsPerBeat / 2;
        var times = new double[beats * 2 * half + 1];
        for (var i = 0; i < times.Length; i++)
        {
            var (beat, point) = Math.DivRem(i, 2 * half);
            times[i] = beat * Inflow.Period + (point < half
                ? Inflow.Systole * point / half
                : double.Lerp(Inflow.Systole, Inflow.Period, (point - half) / (double)half));
        }

        return times;
    }
}

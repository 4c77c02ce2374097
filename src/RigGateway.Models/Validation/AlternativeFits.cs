using System.Numerics;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Validation;

/// <summary>
/// Other explanations of one beat and its inflow: richer models, a delay between the signals, another floor. They are
/// fitted to the beat's first harmonics, which hold its shape and little of its noise, and can be delayed exactly.
/// </summary>
internal sealed class AlternativeFits
{
    private const int PointCount = 64;
    private const int MaxHarmonic = 10;
    private const int DelayCandidateCount = 12;

    // An alternative is significant if it lowers the residual to the first fraction, and conclusive at the second.
    private const double BetterRatio = 0.8;
    private const double MuchBetterRatio = 0.6;

    // Residuals below this fraction of the pulse are all alike.
    private const double NegligibleFraction = 0.004;

    private readonly Complex[] _flow;
    private readonly Signal _pressure;
    private readonly double _period;
    private readonly double _negligibleMmHg;
    private readonly double? _floorMmHg;
    private readonly WindkesselFit? _undelayed;
    private readonly (double Seconds, WindkesselFit? Fit) _delayed;

    /// <param name="floorMmHg">Null if it is fitted.</param>
    public AlternativeFits(
        IReadOnlyList<double> pressure, IReadOnlyList<double> inflow, double period, double? floorMmHg)
    {
        (_flow, _period, _floorMmHg) = (Harmonics.FromPeriod(inflow), period, floorMmHg);
        _pressure = SynthesizeDelayed(Harmonics.FromPeriod(pressure), 0);
        _negligibleMmHg = NegligibleFraction * pressure.GetRange();

        var search = CreateSearch(0, floorMmHg);
        _undelayed = search.FindFit(WindkesselKind.Wk3);
        foreach (var kind in (ReadOnlySpan<WindkesselKind>)[WindkesselKind.Wk4s, WindkesselKind.Wk4p])
        {
            _undelayed = search.FindFit(kind) is { } richer && IsBetter(richer, _undelayed, BetterRatio) ? richer
                : _undelayed;
        }

        _delayed = FindBestDelay(Enumerable.Range(-DelayCandidateCount / 2, DelayCandidateCount).Select(
            i => period * i / DelayCandidateCount));
        for (var step = period / DelayCandidateCount / 2; step > period / 2000; step /= 2)
        {
            var nearby = FindBestDelay([_delayed.Seconds - step, _delayed.Seconds + step]);
            _delayed = nearby.Fit?.RmsMmHg < _delayed.Fit?.RmsMmHg ? nearby : _delayed;
        }
    }

    /// <summary>How far the pressure is behind the flow, if no model does nearly as well without a delay.</summary>
    public double? DelaySeconds => IsBetter(_delayed.Fit, _undelayed, MuchBetterRatio) ? _delayed.Seconds : null;

    /// <summary>The floor, if one far from the held zero explains the beat far better than anything else.</summary>
    public double? OtherFloorMmHg =>
        _floorMmHg == 0 && CreateSearch(0, null).FindFit(WindkesselKind.Wk3) is { } free
            && IsBetter(free, BestFit, MuchBetterRatio)
        && free.FloorMmHg > 0.15 * _pressure.Values.ToArray().Average()
            ? free.FloorMmHg
            : null;

    /// <summary>The residual of the best explanation without a delay.</summary>
    public double RmsMmHg => _undelayed?.RmsMmHg ?? double.NaN;

    private WindkesselFit? BestFit => IsBetter(_delayed.Fit, _undelayed, BetterRatio) ? _delayed.Fit : _undelayed;

    /// <summary>The best explanation, if it is clearly better than this model's.</summary>
    public Windkessel? FindBetterModel(Windkessel model, double floorMmHg)
    {
        var held = new HeldValues { FloorMmHg = floorMmHg };
        var baseline =
            new FitSearch(_pressure, SynthesizeDelayed(_flow, 0), held, CancellationToken.None) { MaxIterations = 0 };
        return IsBetter(BestFit, baseline.RefineFit(model, floorMmHg), BetterRatio) ? BestFit!.Model : null;
    }

    /// <summary>The relative change of wk3's C when a delay is removed.</summary>
    public double GetComplianceChange(double delaySeconds) =>
        CreateSearch(0, _floorMmHg).FindFit(WindkesselKind.Wk3)?.Model.C
        / CreateSearch(delaySeconds, _floorMmHg).FindFit(WindkesselKind.Wk3)?.Model.C - 1 ?? 0;

    private bool IsBetter(WindkesselFit? candidate, WindkesselFit? other, double ratio) =>
        candidate is not null && other is not null
        && double.Hypot(candidate.RmsMmHg, _negligibleMmHg) < ratio * double.Hypot(other.RmsMmHg, _negligibleMmHg);

    private (double Seconds, WindkesselFit? Fit) FindBestDelay(IEnumerable<double> delays) => delays
        .Select(delay => (delay, Fit: CreateSearch(delay, _floorMmHg).FindFit(WindkesselKind.Wk3)))
        .MinBy(candidate => candidate.Fit?.RmsMmHg);

    private FitSearch CreateSearch(double delay, double? floorMmHg) =>
        new(_pressure, SynthesizeDelayed(
            _flow, delay), new HeldValues { FloorMmHg = floorMmHg }, CancellationToken.None)
        {
            Tolerance = 1e-3,
            MaxIterations = 25,
        };

    private Signal SynthesizeDelayed(Complex[] harmonics, double seconds)
    {
        var values = new double[PointCount];
        for (var order = 0; order < Math.Min(harmonics.Length, MaxHarmonic + 1); order++)
        {
            var rotation = Complex.FromPolarCoordinates(1, Math.Tau * order / PointCount);
            var term = harmonics[order]
                * Complex.FromPolarCoordinates(order == 0 ? 1 : 2, -Math.Tau * order * seconds / _period);
            for (var i = 0; i < PointCount; i++, term *= rotation)
            {
                values[i] += term.Real;
            }
        }

        return new Signal(values, PointCount / _period);
    }
}

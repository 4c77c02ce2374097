using RigGateway.Models.Beats;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Cuff;

/// <summary>
/// The pulse heights that an artery would give at each cuff pressure, fitted to those that were measured.
/// </summary>
/// <param name="MmHgPerMl">The scale: how far a millilitre of blood raises this cuff's pressure.</param>
/// <param name="FloorMmHg">
/// The amplitude with the artery occluded: noise, and the pulse against the cuff's upper edge.
/// </param>
internal sealed record EnvelopeModel(
    double SystolicMmHg, double DiastolicMmHg, Artery Artery, double MmHgPerMl, double FloorMmHg)
{
    // Errors count fully up to this fraction of the largest pulse, and ever less beyond it (Cauchy's loss).
    private const double ErrorScale = 0.08;

    // The artery's constants may deviate by about a quarter from the population's, as they do within it.
    private const double ArterySpread = 0.25;
    private static readonly Artery Typical = new(0.09, 0.027);

    // The heights do not hold the mean pressure, which in an arm lies about this far up the pulse.
    private const double MeanFraction = 0.4;

    private const int UnknownCount = 6;
    private const double DerivativeStep = 1e-6;

    /// <summary>Reads pulses sorted by pressure, or returns null if the fit puts the reading outside them.</summary>
    public static BloodPressure? ReadPressure(IReadOnlyList<Pulse> pulses, Envelope envelope)
    {
        var (systolic, diastolic, _, _, _) = FitPulses(pulses, envelope);
        return systolic - diastolic >= PulseValidator.MinPulsePressureMmHg
            && systolic < pulses[^1].CuffMmHg && diastolic > pulses[0].FootMmHg
            ? new BloodPressure(systolic, diastolic, double.Lerp(diastolic, systolic, MeanFraction))
            : null;
    }

    /// <summary>
    /// Fits the pulses themselves, so that no smoothing biases it. The envelope gives the initial estimates.
    /// </summary>
    private static EnvelopeModel FitPulses(IReadOnlyList<Pulse> pulses, Envelope envelope)
    {
        var (centre, largest) = (envelope.CuffAtMaximumMmHg, envelope.MaximumMmHg);
        var solver = new LevenbergSolver(UnknownCount);
        double[][] guesses = [CreateGuess(15, 8), CreateGuess(30, 8), CreateGuess(30, 20), CreateGuess(55, 20)];
        var residuals = Array.ConvertAll(
            guesses, point => solver.MinimizeCost(point, EvaluateCost, tolerance: 1e-7, maxIterations: 60));
        return DecodeParameters(guesses[residuals.FindMinIndex(0, residuals.Length - 1)]);

        static double[] CreateGuess(double aboveMmHg, double belowMmHg) =>
            [aboveMmHg / 10, belowMmHg / 10, 0, 0, 0, 0.1];

        // Every parameter is of the order of one, and none can take a value that has no meaning.
        EnvelopeModel DecodeParameters(ReadOnlySpan<double> p) => new(
            centre + 10 * Math.Abs(p[0]),
            centre - 10 * Math.Abs(p[1]),
            new Artery(Typical.CollapsePerMmHg * Math.Exp(p[2]), Typical.DistensionPerMmHg * Math.Exp(p[3])),
            largest * Math.Exp(p[4]),
            largest * Math.Abs(p[5]));

        double EvaluateCost(ReadOnlySpan<double> p, NormalEquations sums)
        {
            var (model, perturbed) = (DecodeParameters(p), new EnvelopeModel[UnknownCount]);
            Span<double> row = stackalloc double[UnknownCount];
            for (var i = 0; i < UnknownCount; i++)
            {
                p.CopyTo(row);
                row[i] += DerivativeStep;
                perturbed[i] = DecodeParameters(row);
            }

            sums.Clear();
            foreach (var pulse in pulses)
            {
                var residual = model.GetResidual(pulse, largest);
                for (var i = 0; i < UnknownCount; i++)
                {
                    row[i] = (perturbed[i].GetResidual(pulse, largest) - residual) / DerivativeStep;
                }

                sums.AddRow(row, -residual);
            }

            sums.AddRow([0, 0, 1 / ArterySpread, 0, 0, 0], -p[2] / ArterySpread);
            sums.AddRow([0, 0, 0, 1 / ArterySpread, 0, 0], -p[3] / ArterySpread);
            return sums.SumOfSquares;
        }
    }

    private double GetResidual(Pulse pulse, double largestMmHg)
    {
        var error = (GetHeightAt(pulse.FootMmHg) - pulse.HeightMmHg) / (ErrorScale * largestMmHg);
        return double.CopySign(Math.Sqrt(Math.Log(1 + error * error)), error);
    }

    private double GetHeightAt(double cuffMmHg)
    {
        var swing = Artery.GetVolumeMl(SystolicMmHg - cuffMmHg) - Artery.GetVolumeMl(DiastolicMmHg - cuffMmHg);
        var height = MmHgPerMl * swing * (1 + cuffMmHg / VirtualCuff.AtmosphereMmHg);
        return Math.Sqrt(FloorMmHg * FloorMmHg + height * height);
    }
}

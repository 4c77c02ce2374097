namespace RigGateway.Models.Twin;

/// <summary>One stroke of the pump: a quarter sine up to the peak flow, and another down.</summary>
/// <param name="Start">When it begins, in seconds.</param>
/// <param name="Rise">The seconds up to the peak.</param>
/// <param name="Fall">The seconds from the peak to the end.</param>
internal readonly record struct Ejection(double Start, double Rise, double Fall, double StrokeMl = 1)
{
    private double PeakMlPerS => StrokeMl * Math.PI / 2 / (Rise + Fall);

    /// <summary>The volume ejected by a time.</summary>
    public double GetVolumeAt(double time) =>
        time <= Start ? 0
        : time >= Start + Rise + Fall ? StrokeMl
        : StrokeMl * (Rise + GetSideDuration(time) * double.SinPi(GetAngle(time))) / (Rise + Fall);

    /// <summary>The flow and its slope at a time.</summary>
    public (double Flow, double Slope) GetFlowAt(double time) => time <= Start || time >= Start + Rise + Fall
        ? (0, 0)
        : (PeakMlPerS * double.CosPi(GetAngle(time)),
            -PeakMlPerS * Math.PI / 2 / GetSideDuration(time) * double.SinPi(GetAngle(time)));

    /// <summary>
    /// The nearest shape to uniformly spaced ejected fractions, found by a pattern search from this one.
    /// </summary>
    public Ejection FitToFractions(ReadOnlySpan<double> fractions, double firstTime, double interval)
    {
        var (best, minCost) = (this, GetCost(fractions, firstTime, interval));
        var step = (Rise + Fall) / 8;
        for (var iteration = 0; iteration < 24 && step > 0.001; iteration++)
        {
            var before = minCost;
            for (var move = 0; move < 6; move++)
            {
                var delta = move % 2 == 0 ? step : -step;
                var trial = (move / 2) switch
                {
                    0 => best with { Start = best.Start + delta },
                    1 => best with
                    {
                        Start = best.Start - delta / 2,
                        Rise = best.Rise + delta / 2,
                        Fall = best.Fall + delta / 2
                    },
                    _ => best with
                    {
                        Start = best.Start - delta / 4,
                        Rise = best.Rise + delta,
                        Fall = best.Fall - delta,
                    },
                };
                if (Math.Min(trial.Rise, trial.Fall) > 0.015
                    && trial.GetCost(fractions, firstTime, interval) is var cost && cost < minCost)
                {
                    (best, minCost) = (trial, cost);
                }
            }

            step = minCost < before ? step : step / 2;
        }

        return best;
    }

    // A constant difference is excluded: the settled model's mean pressure does not depend on the shape.
    private double GetCost(ReadOnlySpan<double> fractions, double firstTime, double interval)
    {
        var (sum, squares) = (0.0, 0.0);
        for (var i = 0; i < fractions.Length; i++)
        {
            var error = GetVolumeAt(firstTime + i * interval) / StrokeMl - fractions[i];
            (sum, squares) = (sum + error, squares + error * error);
        }

        return squares - sum * sum / fractions.Length;
    }

    private double GetSideDuration(double time) => time < Start + Rise ? Rise : Fall;

    private double GetAngle(double time) => (time - Start - Rise) / GetSideDuration(time) / 2;
}

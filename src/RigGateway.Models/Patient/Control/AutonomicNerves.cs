using RigGateway.Models.Patient.Numerics;
using RigGateway.Models.Patient.Parameters;
using RigGateway.Models.Patient.Respiration;

namespace RigGateway.Models.Patient.Control;

/// <summary>The baroreceptor, chemoreceptor and stretch reflexes, from the receptors to the effectors.</summary>
internal sealed record AutonomicNerves : ParameterGroup
{
    public Baroreceptors Baroreceptors { get; init; } = new();

    public Chemoreceptors Chemoreceptors { get; init; } = new();

    public StretchReceptors StretchReceptors { get; init; } = new();

    public SympatheticBranch ToArterioles { get; init; } = new()
    {
        BaroreceptorWeight = -1.1375,
        ChemoreceptorWeight = 1.716,
        StretchWeight = -0.3997,
        CentralInhibition = 13.32,
        HypercapniaGain = 1.5,
        Delay = 2,
    };

    public SympatheticBranch ToVeins { get; init; } = new()
    {
        BaroreceptorWeight = -1.0806,
        ChemoreceptorWeight = 1.716,
        StretchWeight = -0.2907,
        CentralInhibition = 13.32,
        HypercapniaGain = 0,
        Delay = 5,
    };

    public SympatheticBranch ToHeart { get; init; } = new()
    {
        BaroreceptorWeight = -1.75,
        ChemoreceptorWeight = 1,
        StretchWeight = 0,
        CentralInhibition = 3.6,
        HypoxiaGain = 53,
        HypoxiaMidpoint = 45,
        HypoxiaWidth = 6,
        HypercapniaGain = 1,
        Delay = 2,
    };

    public Vagus Vagus { get; init; } = new();

    public Effectors Effectors { get; init; } = new();

    /// <param name="delayed">The firing that reaches the effectors now, having left the brain stem earlier.</param>
    public (Afferents, Efferents) ComputeResponse(
        in State state, in Stimuli stimuli, in Efferents delayed, out State rates)
    {
        var afferents = new Afferents(
            Baroreceptors.GetFiring(state.AdaptedPressure, stimuli.AorticPressure, out rates.AdaptedPressure),
            Curves.ClampPositive(state.Chemoreceptors.Response),
            state.StretchFiring);
        rates.Chemoreceptors = Chemoreceptors.GetRates(state.Chemoreceptors, stimuli.Blood);
        rates.StretchFiring = StretchReceptors.GetRate(state.StretchFiring, stimuli.LungInflation);
        rates.ToArterioles = ToArterioles.GetRates(state.ToArterioles, stimuli.Blood.Pressure);
        rates.ToVeins = ToVeins.GetRates(state.ToVeins, stimuli.Blood.Pressure);
        rates.ToHeart = ToHeart.GetRates(state.ToHeart, stimuli.Blood.Pressure);
        rates.Effectors = Effectors.GetRates(
            state.Effectors,
            ToArterioles.GetDrive(delayed.Arterioles),
            ToVeins.GetDrive(delayed.Veins),
            ToHeart.GetDrive(delayed.Heart),
            delayed.Vagus);

        return (afferents, new Efferents(
            ToArterioles.GetFiring(state.ToArterioles, afferents),
            ToVeins.GetFiring(state.ToVeins, afferents),
            ToHeart.GetFiring(state.ToHeart, afferents),
            Vagus.GetFiring(afferents)));
    }

    public struct State
    {
        public double AdaptedPressure;
        public Chemoreceptors.State Chemoreceptors;
        public double StretchFiring;
        public SympatheticBranch.State ToArterioles;
        public SympatheticBranch.State ToVeins;
        public SympatheticBranch.State ToHeart;
        public Effectors.State Effectors;
    }

    public readonly record struct Stimuli(double AorticPressure, ArterialBlood Blood, double LungInflation);
}

/// <summary>The firing of the three sympathetic branches and of the vagus, in spikes/s.</summary>
internal readonly record struct Efferents(double Arterioles, double Veins, double Heart, double Vagus);

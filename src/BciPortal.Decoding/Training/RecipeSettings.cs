using BciPortal.Signals;

namespace BciPortal.Decoding;

/// <summary>The settings of the recipes that have any. A part that is null has its defaults.</summary>
internal sealed record RecipeSettings
{
    public BandPowerOptions? BandPower { get; init; }

    public ApnnSettings? Apnn { get; init; }

    public SpikeSettings? Spikes { get; init; }

    public ReadinessSettings? Readiness { get; init; }

    /// <summary>The name of the first setting that is out of its range; null if none is.</summary>
    internal string? Fault => BandPower?.Fault ?? Apnn?.Fault ?? Spikes?.Fault ?? Readiness?.Fault;

    /// <summary>Just one recipe's part, with every default filled in; null for a recipe that has no settings.</summary>
    public RecipeSettings? For(string recipe) => recipe switch
    {
        BandPowerRecipe.Name => new() { BandPower = BandPower ?? new() },
        ApnnRecipe.Name => new() { Apnn = Apnn ?? new() },
        SpikesRecipe.Name => new() { Spikes = Spikes ?? new() },
        ReadinessRecipe.Name => new() { Readiness = Readiness ?? new() },
        _ => null,
    };

    public void DemandSane()
    {
        if (Fault is { } name)
        {
            throw new RefusedInputException($"The setting {name} is out of its range.", new Reason("training-setting", name));
        }
    }
}

using BciPortal.Signals;

namespace BciPortal.Decoding;

/// <summary>Turns each step's probabilities into a command, now and then. The class <c>rest</c> is never one.</summary>
internal abstract class DecisionRule
{
    /// <exception cref="RefusedInputException">The settings do not suit the classes.</exception>
    public static DecisionRule Create(RuleSettings settings, IReadOnlyList<string> classes) => settings.FaultFor(classes) is { } fault
        ? throw new RefusedInputException($"These settings cannot be used: {fault}.", new Reason("rule-unusable"))
        : settings.Kind == RuleSettings.Dynamic ? new DynamicRule(settings, classes) : new AccumulateRule(settings, classes);

    /// <summary>The index of the class that fires, after which the evidence starts afresh. Only a ready step moves it.</summary>
    public int? Step(ReadOnlySpan<float> probabilities, StepState state)
    {
        if (state != StepState.Ready || Integrate(probabilities) is not { } command)
        {
            return null;
        }

        Reset();
        return command;
    }

    public abstract void Reset();

    /// <summary>How near a class is to firing: 0 at a reset or while it is behind, 1 at its threshold.</summary>
    public abstract double Progress(int classIndex);

    protected abstract int? Integrate(ReadOnlySpan<float> probabilities);
}

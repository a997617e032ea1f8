using Xunit.v3;

namespace BciPortal.Testing;

/// <summary>Keeps a slow test out of CI. <c>tests/run.sh --long NAME</c> runs it.</summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class)]
public sealed class LongAttribute(string name) : Attribute, ITraitAttribute
{
    public string Name => name;

    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Speed", "Long"), new("Study", name)];
}

namespace BciPortal.Benchmarks;

/// <summary>A measurement of time or memory. <c>tests/run.sh --long NAME</c> runs every class of that name.</summary>
internal interface IBenchmark
{
    string Name { get; }

    Task RunAsync(Targets targets);
}

/// <summary>Prints each figure beside its target, and counts.</summary>
internal sealed class Targets
{
    public int Met { get; private set; }

    public int Missed { get; private set; }

    public void AtLeast(string what, double measured, double target) => Record(what, measured, $"at least {target}", measured >= target);

    public void AtMost(string what, double measured, double target) => Record(what, measured, $"at most {target}", measured <= target);

    private void Record(string what, double measured, string target, bool met)
    {
        (Met, Missed) = met ? (Met + 1, Missed) : (Met, Missed + 1);
        Console.WriteLine($"{(met ? "met   " : "MISSED")} {what}: {measured:0.###} ({target})");
    }
}

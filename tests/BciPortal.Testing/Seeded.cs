using CsCheck;

namespace BciPortal.Testing;

/// <summary>Checks a property on the same cases every time. CsCheck's own seed fixes only the first.</summary>
public static class Seeded
{
    public static void Check<T>(Gen<T> cases, int count, Action<T> property)
    {
        for (var seed = 1UL; seed <= (ulong)count; seed++)
        {
            cases.Sample(property, seed: new PCG(1, seed * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }

    public static void SampleSeeded<T>(this Gen<T> cases, Action<T> property, int iter = 100) => Check(cases, iter, property);

    public static void SampleSeeded<T>(this Gen<T> cases, Func<T, bool> holds, int iter = 100) => Check(cases, iter, value => Xunit.Assert.True(holds(value)));

    public static void SampleSeeded<T1, T2>(this Gen<(T1, T2)> cases, Action<T1, T2> property, int iter = 100) =>
        Check(cases, iter, value => property(value.Item1, value.Item2));

    public static void SampleSeeded<T1, T2, T3>(this Gen<(T1, T2, T3)> cases, Action<T1, T2, T3> property, int iter = 100) =>
        Check(cases, iter, value => property(value.Item1, value.Item2, value.Item3));

    // Without these two, a lambda that returns its verdict would bind to the overloads above and assert nothing.
    public static void SampleSeeded<T1, T2>(this Gen<(T1, T2)> cases, Func<T1, T2, bool> holds, int iter = 100) =>
        cases.SampleSeeded(value => holds(value.Item1, value.Item2), iter);

    public static void SampleSeeded<T1, T2, T3>(this Gen<(T1, T2, T3)> cases, Func<T1, T2, T3, bool> holds, int iter = 100) =>
        cases.SampleSeeded(value => holds(value.Item1, value.Item2, value.Item3), iter);
}

using Xunit;

namespace BciPortal.Testing;

/// <summary>The programs and servers that <c>tests/run.sh</c> provides.</summary>
public static class Tools
{
    /// <summary>The value of <c>BCIPORTAL_TEST_NAME</c>. Skips the test where the tool was not provided.</summary>
    public static string Find(string name)
    {
        var value = Environment.GetEnvironmentVariable($"BCIPORTAL_TEST_{name}");
        Assert.SkipWhen(string.IsNullOrEmpty(value), $"BCIPORTAL_TEST_{name} is not set; tests/run.sh sets it.");
        return value;
    }
}

using System.Diagnostics;
using System.Text.Json;

namespace BciPortal.Decoding.Tests;

/// <summary>Asks SciPy and scikit-learn.</summary>
internal static class Peer
{
    /// <summary>The value of an expression over <c>data</c>, after some statements.</summary>
    public static async Task<T> PythonAsync<T>(string expression, object data, string statements = "")
    {
        var script = $"import json, sys, numpy as np\nfrom scipy import signal\ndata = json.load(sys.stdin)\n{statements}\nprint(json.dumps({expression}))";
        using var python = Process.Start(new ProcessStartInfo(Tools.Find("PYTHON"), ["-c", script]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        await python.StandardInput.WriteAsync(JsonSerializer.Serialize(data));
        python.StandardInput.Close();
        return (await JsonSerializer.DeserializeAsync<T>(python.StandardOutput.BaseStream, cancellationToken: Examples.Cancellation))!;
    }
}

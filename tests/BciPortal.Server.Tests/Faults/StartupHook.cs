using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using BciPortal.Server.Tests.Faults;

/// <summary>Named by <c>DOTNET_STARTUP_HOOKS</c>, it puts an <see cref="InnerCaregiver"/> into an unchanged agent process.</summary>
[SuppressMessage("Design", "CA1050", Justification = "The runtime looks for this name in no namespace.")]
internal static class StartupHook
{
    public static void Initialize() => _ = DiagnosticListener.AllListeners.Subscribe(new InnerCaregiver());
}

namespace BciPortal.Testing;

public static class Repository
{
    /// <summary>The folder that holds the solution.</summary>
    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    private static string FindRoot(DirectoryInfo? folder) =>
        folder is null ? throw new DirectoryNotFoundException("The tests are not inside the repository.")
        : File.Exists(Path.Combine(folder.FullName, "BciPortal.sln")) ? folder.FullName
        : FindRoot(folder.Parent);
}

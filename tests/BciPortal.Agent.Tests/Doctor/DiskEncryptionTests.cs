using System.Runtime.InteropServices;

namespace BciPortal.Agent.Tests;

public sealed class DiskEncryptionTests
{
    /// <param name="answers">What the system's programs print, in the order in which they are asked.</param>
    [Theory]
    [InlineData("LINUX", "/home/a", "is encrypted", "ext4 /dev/mapper/home", "lvm\ncrypt\npart\ndisk")]
    [InlineData("LINUX", "/home/a", "is encrypted", "ecryptfs /home/.ecryptfs/a")]
    [InlineData("LINUX", "/home/a", "is encrypted", "ext4 /dev/sda2", "part\ndisk", "-----------E--e------- /home/a")]
    [InlineData("LINUX", "/home/E", "is not encrypted", "ext4 /dev/sda2", "part\ndisk", "--------------e------- /home/E")]
    [InlineData("LINUX", "/home/a", "does not say", "zfs pool/home")]
    [InlineData("LINUX", "/home/a", "does not say")]
    [InlineData("OSX", "/Users/a", "is encrypted", "true")]
    [InlineData("OSX", "/Users/a", "is not encrypted", "false")]
    [InlineData("OSX", "/Volumes/Stick", "does not say", "true")]
    [InlineData("WINDOWS", @"C:\Users\a", "is encrypted", "1")]
    [InlineData("WINDOWS", @"C:\Users\a", "is not encrypted", "5")]
    [InlineData("WINDOWS", @"\\server\a", "does not say", "1")]
    public async Task OnlyADiskThatIsKnownToBeEncryptedIsFine(string system, string folder, string words, params string[] answers)
    {
        Queue<string> next = new(answers);

        var finding = await DiskEncryption.CheckAsync(folder, OSPlatform.Create(system), (_, _) => Task.FromResult(next.TryDequeue(out var answer) ? answer : null));

        Assert.Contains(words, finding.Detail.Replace("whether the disk is encrypted", "", StringComparison.Ordinal), StringComparison.Ordinal);
        Assert.Equal(words == "is encrypted" ? CheckResult.Ok : CheckResult.Warning, finding.Result);
    }
}

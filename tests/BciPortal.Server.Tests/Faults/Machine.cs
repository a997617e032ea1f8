using System.Diagnostics;
using System.Globalization;
using System.IO.MemoryMappedFiles;

namespace BciPortal.Server.Tests.Faults;

/// <summary>A computer with a small disk and a clock of its own. The disk is a tmpfs in a mount namespace that lasts as long as this does.</summary>
internal sealed class Machine : IDisposable
{
    private const int BlockBytes = 512;
    private const long DiskBytes = 1_500_000_000;

    private readonly TempFolder _outside = new();
    private readonly Process _namespace;
    private readonly MemoryMappedViewAccessor _panel;

    private Machine()
    {
        Directory.CreateDirectory(Disk);
        File.WriteAllBytes(_outside.PathOf("flushes"), []);
        File.WriteAllBytes(_outside.PathOf("panel"), new byte[3 * sizeof(long)]);
        using var panel = MemoryMappedFile.CreateFromFile(_outside.PathOf("panel"));
        _panel = panel.CreateViewAccessor();
        _namespace = Process.Start(Command.Of(
            "unshare", "--map-root-user", "--mount", "sh", "-c", FormattableString.Invariant($"mount -t tmpfs -o size={DiskBytes} disk \"$0\" && mkdir \"$0/data\" && echo mounted && exec cat"), Disk))!;
    }

    /// <summary>The data folder, as the machine's own programs name it.</summary>
    public string DataFolder => Path.Combine(Disk, "data");

    public TimeSpan ClockAhead { get; private set; }

    /// <summary>A <see cref="Stopwatch"/> timestamp; null until the program has frozen.</summary>
    public long? FrozenAt => _panel.ReadInt64(2 * sizeof(long)) is > 0 and var at ? at : null;

    private string Disk => _outside.PathOf("disk");

    private string Filler => FromOutside(Path.Combine(Disk, "filler"));

    public static async Task<Machine> StartAsync()
    {
        Machine machine = new();
        if (await machine._namespace.StandardOutput.ReadLineAsync() != "mounted")
        {
            Assert.Fail($"No disk could be mounted: {await machine._namespace.StandardError.ReadToEndAsync()}");
        }

        await Command.RunAsync(
            Tools.Find("CC"), "-shared", "-fPIC", "-o", machine._outside.PathOf("machine.so"), Path.Combine(Repository.Root, "tests", "BciPortal.Server.Tests", "Faults", "machine.c"));
        return machine;
    }

    /// <summary>How to start <c>bciportal</c> on this machine.</summary>
    public ProcessStartInfo Program(params string[] arguments)
    {
        var start = Command.Of(Inside([Path.Combine(AppContext.BaseDirectory, "bciportal"), .. arguments, "--data", DataFolder, "--urls", "http://127.0.0.1:0"]));
        start.Environment["LD_PRELOAD"] = _outside.PathOf("machine.so");
        start.Environment["MACHINE_FLUSHES"] = _outside.PathOf("flushes");
        start.Environment["MACHINE_PANEL"] = _outside.PathOf("panel");
        // A process that is soon killed gains nothing from optimising its code, and would leave its diagnostic sockets behind.
        start.Environment["DOTNET_TC_CallCountThreshold"] = "4000";
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        return start;
    }

    public void MoveClock(TimeSpan ahead)
    {
        ClockAhead = ahead;
        _panel.Write(0, (long)ahead.TotalSeconds);
    }

    /// <summary>Freezes the program just before a flush, when the most is at stake. Without that a cut seldom finds anything unflushed.</summary>
    /// <param name="flush">1 is the next; 0 is none.</param>
    public void FreezeAt(int flush)
    {
        _panel.Write(2 * sizeof(long), 0L);
        _panel.Write(sizeof(long), (long)flush);
    }

    /// <summary>Leaves a few megabytes free, so that filling the disk is quick.</summary>
    public Task ShrinkDiskAsync() => ResizeAsync(DiskBytes - new DriveInfo(FromOutside(Disk)).AvailableFreeSpace + (16 << 20));

    /// <summary>Writes until the disk refuses.</summary>
    public void FillDisk()
    {
        using var filler = File.OpenHandle(Filler, FileMode.OpenOrCreate, FileAccess.Write);
        var block = new byte[1 << 20];
        try
        {
            while (true)
            {
                RandomAccess.Write(filler, block, RandomAccess.GetLength(filler));
            }
        }
        catch (IOException)
        {
            // The last write took what was left.
        }
    }

    public Task FreeDiskAsync()
    {
        File.Delete(Filler);
        return ResizeAsync(DiskBytes);
    }

    /// <summary>Cuts or zeroes each file from a block that lies beyond its last flush. Call it while nothing runs here.</summary>
    /// <returns>How many files lost something.</returns>
    public async Task<int> LoseUnflushedAsync(Random dice)
    {
        Dictionary<string, long> flushed = [];
        foreach (var flush in (await File.ReadAllLinesAsync(_outside.PathOf("flushes"))).Select(line => line.Split(' ')))
        {
            flushed[flush[0]] = long.Parse(flush[1], CultureInfo.InvariantCulture);
        }

        var harmed = 0;
        foreach (var found in (await Command.RunAsync("find", FromOutside(DataFolder), "-type", "f", "-printf", @"%i %p\n")).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' ', 2)))
        {
            var (safe, length) = (flushed.GetValueOrDefault(found[0]), new FileInfo(found[1]).Length);
            if (safe < length)
            {
                using var file = File.OpenHandle(found[1], FileMode.Open, FileAccess.Write);
                var kept = dice.Next(2) == 0 ? safe : Math.Max(safe, dice.NextInt64(safe, length) / BlockBytes * BlockBytes);
                RandomAccess.SetLength(file, kept);
                RandomAccess.SetLength(file, dice.Next(2) == 0 ? kept : length);
                harmed++;
            }
        }

        return harmed;
    }

    /// <summary>Makes a folder the machine's data folder, with all of it flushed.</summary>
    public async Task CopyInAsync(string folder)
    {
        await Command.RunAsync("cp", "-rT", folder, FromOutside(DataFolder));
        await File.AppendAllTextAsync(_outside.PathOf("flushes"), await Command.RunAsync("find", FromOutside(DataFolder), "-type", "f", "-printf", @"%i %s\n"));
    }

    /// <summary>Copies the data folder to where the test can open it.</summary>
    public async Task<string> CopyOutAsync()
    {
        await Command.RunAsync("cp", "-r", FromOutside(DataFolder), _outside.PathOf("copy"));
        return _outside.PathOf("copy");
    }

    public void Dispose()
    {
        _namespace.StandardInput.Close();
        _namespace.WaitForExit();
        _namespace.Dispose();
        _panel.Dispose();
        _outside.Dispose();
    }

    private Task<string> ResizeAsync(long bytes) =>
        Command.RunAsync(Inside(["mount", "--options-source", "disable", "-o", FormattableString.Invariant($"remount,size={bytes}"), "disk", Disk]));

    private string FromOutside(string path) => FormattableString.Invariant($"/proc/{_namespace.Id}/root{path}");

    private string[] Inside(string[] words) => ["nsenter", "--target", _namespace.Id.ToString(CultureInfo.InvariantCulture), "--user", "--mount", "--preserve-credentials", .. words];
}

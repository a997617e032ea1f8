using System.Globalization;
using BciPortal.Agent;
using BciPortal.Cli;

// Output is the same on every machine. Pages name their culture each time.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
Installation.OfThisProcess?.PreferOwnLiblsl();
return await Verbs.RunAsync(args, Console.Out, Console.Error);

// Each test drives a browser and up to two hosts; more than two side by side would starve each other on a small machine.
[assembly: Xunit.v3.Parallelization(MaxThreads = 2)]

// Each test drives a browser and up to two hosts; side by side they would starve each other on a small machine.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

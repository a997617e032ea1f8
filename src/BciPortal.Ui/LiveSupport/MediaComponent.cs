using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace BciPortal.Ui;

/// <summary>A component whose script holds a camera or a microphone. It lets go of them when the component leaves the page.</summary>
public abstract class MediaComponent : WordedComponent, IAsyncDisposable
{
    private DotNetObjectReference<MediaComponent>? _self;
    private Task<IJSObjectReference?>? _script;

    private protected ElementReference Root { get; set; }

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await WithScriptAsync(async script =>
        {
            await script.InvokeVoidAsync("close");
            await script.DisposeAsync();
        });
        _self?.Dispose();
    }

    /// <summary>Calls <c>open</c> in a module of <c>wwwroot/live</c>.</summary>
    private protected void Open(string module, object settings)
    {
        _self = DotNetObjectReference.Create(this);
        _script = OpenAsync();

        async Task<IJSObjectReference?> OpenAsync()
        {
            await using var imported = await Browser.InvokeAsync<IJSObjectReference>("import", $"./_content/BciPortal.Ui/live/{module}.js");
            return await imported.InvokeAsync<IJSObjectReference?>("open", Root, _self, settings);
        }
    }

    private protected async Task WithScriptAsync(Func<IJSObjectReference, Task> use)
    {
        try
        {
            if (_script is not null && await _script is { } script)
            {
                await use(script);
            }
        }
        catch (Exception gone) when (gone is JSDisconnectedException or OperationCanceledException)
        {
            // The page has gone, and its camera with it.
        }
    }
}

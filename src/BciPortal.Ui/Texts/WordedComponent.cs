using Microsoft.AspNetCore.Components;

namespace BciPortal.Ui;

/// <summary>A component that shows texts in the language that its page cascades.</summary>
public abstract class WordedComponent : ComponentBase
{
    [CascadingParameter]
    public Words T { get; set; } = Words.English;
}

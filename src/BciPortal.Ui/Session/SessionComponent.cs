using BciPortal.Activities;
using Microsoft.AspNetCore.Components;

namespace BciPortal.Ui;

/// <summary>What a page cascades to <see cref="SessionScreens"/>: the state to draw, and where its actions go.</summary>
/// <param name="AtHome">Whether the page is the laptop's own, and so can link to its settings.</param>
internal sealed record SessionControl(SessionView View, Func<SessionAction, Task> Act, bool AtHome = true)
{
    /// <summary>A steady clock for timing the page. It is real time, whichever clock the session follows.</summary>
    public static double NowMilliseconds => TimeProvider.System.GetElapsedTime(0).TotalMilliseconds;

    /// <summary>When <see cref="View"/> left the session.</summary>
    public double TakenMilliseconds { get; } = NowMilliseconds;
}

/// <summary>A part of the guided session's screens.</summary>
public abstract class SessionComponent : WordedComponent
{
    [CascadingParameter]
    internal SessionControl Control { get; set; } = null!;

    internal SessionView View => Control.View;

    internal Task Act(SessionAction action) => Control.Act(action);
}

using System.Text.Json.Serialization;
using BciPortal.Signals;

namespace BciPortal.Activities;

/// <summary>One screen of an <see cref="ApplicationRun"/>. Its only clock is <see cref="Step"/>, 16 times a second.</summary>
internal interface IApplication
{
    /// <summary>One of <see cref="ApplicationNames"/>.</summary>
    string Name { get; }

    /// <summary>Whether a test is over, which ends the run.</summary>
    bool Finished => false;

    bool Listening => true;

    /// <inheritdoc cref="IActivity.Goal"/>
    string Goal => Intent.Rest;

    /// <summary>Comes to the front, for the first time or again.</summary>
    void Enter();

    void Leave()
    {
    }

    void Step();

    void Command(Side side);

    /// <summary>The participant's switch or twitch.</summary>
    void Switch();

    /// <summary>Any other key.</summary>
    void Press(string key)
    {
    }

    /// <summary>Gives the context its results so far. A private run sends them too, so they must be counts.</summary>
    void Report()
    {
    }

    PanelView View();
}

internal static class ApplicationNames
{
    public const string Menu = "menu";
    public const string Write = "write";
    public const string Drive = "drive";
    public const string RealRobot = "real-robot";

    /// <summary>Commands go to other programs.</summary>
    public const string Computer = "computer";

    /// <summary>The participant's own pause.</summary>
    public const string Asleep = "asleep";
}

/// <summary>The kinds of log entry that the applications add. All but <see cref="Call"/>, <see cref="Reached"/> and <see cref="Twitch"/> have a <c>Label</c>.</summary>
internal static class ApplicationLog
{
    /// <summary>An application comes to the front.</summary>
    public const string Open = "open";

    /// <summary>The participant calls the caregiver.</summary>
    public const string Call = "call";

    /// <summary>A command goes to another program.</summary>
    public const string Send = "send";

    /// <summary>A key is written in copy-spelling.</summary>
    public const string Written = "written";

    /// <summary>The robot is to <see cref="Go"/> or to <see cref="Halt"/>.</summary>
    public const string Motion = "motion";
    public const string Go = "go";

    /// <summary>A moving robot is to <see cref="Creep"/>, or to <see cref="Go"/> at its full speed again.</summary>
    public const string Pace = "pace";
    public const string Creep = "creep";

    /// <summary>Also the press by which the agent says that it had to stop a real robot.</summary>
    public const string Halt = "halt";

    /// <summary>The robot is to turn left or right.</summary>
    public const string Steer = "steer";
    public const string Reached = "reached";
    public const string Twitch = "twitch";
}

[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(MenuView), "menu")]
[JsonDerivedType(typeof(SpellerView), "speller")]
[JsonDerivedType(typeof(DrivingView), "driving")]
[JsonDerivedType(typeof(ComputerView), "computer")]
[JsonDerivedType(typeof(AsleepView), "asleep")]
public abstract record PanelView;

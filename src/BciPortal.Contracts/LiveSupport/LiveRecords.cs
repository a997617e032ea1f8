namespace BciPortal.Contracts;

/// <summary>The kinds of record that live help keeps. Being records, they outlast an outage and are erased with the participant.</summary>
internal static class LiveRecordKinds
{
    /// <summary>A <see cref="ChatMessage"/> written on the laptop.</summary>
    public const string HomeChat = "chat";

    /// <summary>A <see cref="ChatMessage"/> written in the portal, the one kind of record that no laptop may write.</summary>
    public const string PortalChat = "portal-chat";

    /// <summary><see cref="ChatRead"/></summary>
    public const string Read = "chat-read";

    /// <summary><see cref="ChatPhoto"/></summary>
    public const string Photo = "photo";

    /// <summary><see cref="LiveChoices"/>; the newest one holds.</summary>
    public const string Choices = "live-choices";

    /// <summary><see cref="ControlEvent"/></summary>
    public const string Control = "control";
}

/// <summary>Free text, a ready-made line, or a photo.</summary>
/// <param name="Line">A code whose words are the text <c>chat.line.CODE</c>, which each side reads in its own language.</param>
/// <param name="PhotoId">The record that holds the picture.</param>
public sealed record ChatMessage(string? Text = null, string? Line = null, Guid? PhotoId = null)
{
    public const int MaxLength = 2000;

    /// <summary>Who wrote it in the portal; null on the laptop.</summary>
    public string? Author { get; init; }

    public Guid? AuthorId { get; init; }

    /// <summary>Whether it waits for the team: it was written on the laptop, or by a caregiver in the portal.</summary>
    public bool FromHome { get; init; }
}

/// <summary>The portal's messages that were on the laptop's screen.</summary>
internal sealed record ChatRead(IReadOnlyList<Guid> Ids);

/// <summary>Which of the portal's messages a laptop has: all up to a time, and these later ones.</summary>
public sealed record ChatHeard(DateTimeOffset Until, IReadOnlyList<Guid> Later);

internal sealed record ChatPhoto(byte[] Jpeg)
{
    /// <summary>Four seconds of a 256 kbit/s link. The browser shrinks a picture until it fits.</summary>
    public const int MaxBytes = 96 << 10;

    public static bool IsSound(byte[]? jpeg) => jpeg is [0xFF, 0xD8, 0xFF, ..] and { Length: <= MaxBytes };
}

/// <summary>What the participant allows.</summary>
internal sealed record LiveChoices(bool Watching = true, bool Camera = true);

/// <summary>The laptop grants and ends control, so it writes that part of the audit log.</summary>
/// <param name="Action">One of <see cref="Actions"/>.</param>
internal sealed record ControlEvent(Guid PersonId, string Action)
{
    public const string Granted = "control-granted";
    public const string Declined = "control-declined";
    public const string Ended = "control-ended";
    public const string Released = "control-released";
    public const string Lapsed = "control-lapsed";

    public static IReadOnlyList<string> Actions { get; } = [Granted, Declined, Ended, Released, Lapsed];
}

namespace BciPortal.Signals;

/// <summary>Why something happened, as a code with arguments. Its words are the text <c>reason.CODE</c>.</summary>
internal sealed record Reason(string Code, params IReadOnlyList<string> Arguments);

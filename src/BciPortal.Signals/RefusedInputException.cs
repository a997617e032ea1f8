namespace BciPortal.Signals;

/// <summary>Input that cannot be used. The message is one sentence that names the input and the cause.</summary>
public sealed class RefusedInputException : Exception
{
    /// <summary>Refuses an input, optionally keeping the failure that showed the fault.</summary>
    public RefusedInputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    /// <summary>Refuses an input with a cause that pages can store and show in any language.</summary>
    internal RefusedInputException(string message, Reason reason)
        : base(message) => Reason = reason;

    internal Reason? Reason { get; }
}

namespace Readback;

/// <summary>Bad input or a failed device. The message is one line, fit to show to a user.</summary>
public class ReadbackException : Exception
{
    /// <summary>For an adapter, such as a device or a rescorer, that has bad input of its own to report.</summary>
    public ReadbackException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}

using System.Runtime.InteropServices;

namespace Readback.Realtime;

/// <summary>
/// ALSA prints a line on standard error for each device that it fails to probe. Its <c>snd_lib_error_set_local</c> replaces that
/// for the calling thread alone, so an application's own handler is left as it is.
/// </summary>
internal static class AlsaErrors
{
    private static readonly Handler Ignore = () => { };

    private static readonly Lazy<SetHandler?> SetLocalHandler = new(() =>
        NativeLibrary.TryLoad("libasound.so.2", out var library)
        && NativeLibrary.TryGetExport(library, "snd_lib_error_set_local", out var export)
            ? Marshal.GetDelegateForFunctionPointer<SetHandler>(export)
            : null);

    /// <summary>The C caller clears its own arguments, so a handler need not declare those that it ignores.</summary>
    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate void Handler();

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate nint SetHandler(nint handler);

    /// <summary>Silences this thread until the result is disposed.</summary>
    public static IDisposable? SilenceIf(bool isAlsa)
    {
        if (!isAlsa || SetLocalHandler.Value is not { } set)
            return null;
        var previous = set(Marshal.GetFunctionPointerForDelegate(Ignore));
        return new DisposeAction(() => set(previous));
    }
}

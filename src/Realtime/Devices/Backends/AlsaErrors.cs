using System.Runtime.InteropServices;

namespace Readback.Realtime;

/// <summary>
/// ALSA prints a line on standard error for each device that it fails to probe. Its <c>snd_lib_error_set_local</c> replaces that
/// for the calling thread alone, so an application's own handler is left as it is. Its JACK plug-in prints through libjack,
/// which can only be silenced for the whole process.
/// </summary>
internal static class AlsaErrors
{
    private static readonly Handler Ignore = () => { };

    private static readonly Lazy<SetHandler?> SetLocalHandler = new(() =>
    {
        Import("libjack.so.0", "jack_set_error_function")?.Invoke(Marshal.GetFunctionPointerForDelegate(Ignore));
        return Import("libasound.so.2", "snd_lib_error_set_local");
    });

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

    private static SetHandler? Import(string library, string function) =>
        NativeLibrary.TryLoad(library, out var handle) && NativeLibrary.TryGetExport(handle, function, out var export)
            ? Marshal.GetDelegateForFunctionPointer<SetHandler>(export)
            : null;
}

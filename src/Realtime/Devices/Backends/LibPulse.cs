using System.Runtime.InteropServices;

namespace Readback.Realtime;

/// <summary>Part of PulseAudio's asynchronous client library, under its own names. Strings are UTF-8, ended by zero.</summary>
internal static class LibPulse
{
    public const int ContextNoAutospawn = 1, ContextReady = 4;
    public const int StreamDontMove = 0x200, StreamAdjustLatency = 0x2000, StreamReady = 2;
    public const int OperationRunning = 0, OperationDone = 1;
    public const int Float32LittleEndian = 5;

    /// <summary>Leaves one of the <see cref="BufferAttributes"/> to the server.</summary>
    public const int Unset = -1;

    private const string Library = "libpulse.so.0";

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void ServerInfoCallback(nint context, nint info, nint userData);

    /// <param name="info">Null at the end of the list, and on an error.</param>
    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void DeviceInfoCallback(nint context, nint info, int endOfList, nint userData);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void RequestCallback(nint stream, nint bytes, nint userData);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void StateCallback(nint subject, nint userData);

    public static bool IsLoadable { get; } = NativeLibrary.TryLoad(Library, out _);

    [DllImport(Library)] public static extern nint pa_threaded_mainloop_new();
    [DllImport(Library)] public static extern nint pa_threaded_mainloop_get_api(nint loop);
    [DllImport(Library)] public static extern int pa_threaded_mainloop_start(nint loop);
    [DllImport(Library)] public static extern void pa_threaded_mainloop_stop(nint loop);
    [DllImport(Library)] public static extern void pa_threaded_mainloop_lock(nint loop);
    [DllImport(Library)] public static extern void pa_threaded_mainloop_unlock(nint loop);
    [DllImport(Library)] public static extern void pa_threaded_mainloop_free(nint loop);

    [DllImport(Library)] public static extern nint pa_context_new(nint api, byte[] name);
    [DllImport(Library)] public static extern int pa_context_connect(nint context, nint server, int flags, nint spawnApi);
    [DllImport(Library)] public static extern int pa_context_get_state(nint context);
    [DllImport(Library)] public static extern void pa_context_set_state_callback(nint context, nint callback, nint userData);
    [DllImport(Library)] public static extern int pa_context_errno(nint context);
    [DllImport(Library)] public static extern void pa_context_disconnect(nint context);
    [DllImport(Library)] public static extern void pa_context_unref(nint context);
    [DllImport(Library)] public static extern nint pa_strerror(int error);

    [DllImport(Library)] public static extern nint pa_context_get_server_info(nint context, nint callback, nint userData);
    [DllImport(Library)] public static extern nint pa_context_get_source_info_list(nint context, nint callback, nint userData);
    [DllImport(Library)] public static extern nint pa_context_get_sink_info_list(nint context, nint callback, nint userData);
    [DllImport(Library)] public static extern int pa_operation_get_state(nint operation);
    [DllImport(Library)] public static extern void pa_operation_set_state_callback(nint operation, nint callback, nint userData);
    [DllImport(Library)] public static extern void pa_operation_cancel(nint operation);
    [DllImport(Library)] public static extern void pa_operation_unref(nint operation);

    [DllImport(Library)] public static extern nint pa_stream_new(nint context, byte[] name, in SampleSpec format, nint map);
    [DllImport(Library)] public static extern void pa_stream_set_read_callback(nint stream, nint callback, nint userData);
    [DllImport(Library)] public static extern void pa_stream_set_write_callback(nint stream, nint callback, nint userData);
    [DllImport(Library)] public static extern int pa_stream_get_state(nint stream);
    [DllImport(Library)] public static extern void pa_stream_set_state_callback(nint stream, nint callback, nint userData);
    [DllImport(Library)] public static extern int pa_stream_peek(nint stream, out nint data, out nint bytes);
    [DllImport(Library)] public static extern int pa_stream_drop(nint stream);
    [DllImport(Library)] public static extern void pa_stream_unref(nint stream);

    [DllImport(Library)]
    public static extern int pa_stream_connect_record(nint stream, byte[]? source, in BufferAttributes buffer, int flags);

    [DllImport(Library)]
    public static extern int pa_stream_connect_playback(
        nint stream, byte[]? sink, in BufferAttributes buffer, int flags, nint volume, nint syncStream);

    [DllImport(Library)]
    public static extern nint pa_stream_set_buffer_attr(nint stream, in BufferAttributes buffer, nint callback, nint userData);

    [DllImport(Library)]
    public static extern int pa_stream_write(nint stream, float[] data, nint bytes, nint free, long offset, int seekMode);

    public readonly record struct SampleSpec(int Format, int Rate, byte Channels);

    /// <summary>All in bytes.</summary>
    public readonly record struct BufferAttributes(int MaxLength, int TargetLength, int Prebuffer, int MinRequest, int Fragment);

    /// <summary>The start of <c>pa_server_info</c>.</summary>
    public readonly record struct ServerInfo(
        nint User, nint Host, nint Version, nint Name, SampleSpec Format, nint DefaultSink, nint DefaultSource);

    /// <summary>The start of both <c>pa_source_info</c> and <c>pa_sink_info</c>.</summary>
    public readonly record struct DeviceInfo(nint Name, uint Index, nint Description);
}

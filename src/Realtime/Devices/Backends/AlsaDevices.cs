using System.Runtime.InteropServices;

namespace Readback.Realtime;

/// <summary>Tells ALSA's real devices from the plug-ins that it lists beside them.</summary>
internal static class AlsaDevices
{
    private const string Library = "libasound.so.2", Default = "default";
    private const int NonBlocking = 1, Busy = -16;

    /// <summary>Those of alsa-lib and alsa-plugins. They convert the default device's sound, or lead to another server.</summary>
    private static readonly string[] PlugIns =
        ["null", "lavrate", "samplerate", "speexrate", "speex", "upmix", "vdownmix", "a52", "jack", "oss", "pulse", "usbstream"];

    /// <summary>The default device may be anything that <c>.asoundrc</c> says, listed or not, so it is tried.</summary>
    public static List<Endpoint> Real(List<Endpoint> listed) =>
    [
        .. from isInput in (bool[])[true, false]
           where HasDefault(isInput)
           select listed.Find(endpoint => endpoint.Id == Default && endpoint.Device.IsInput == isInput)
               ?? new Endpoint(Default, new AudioDevice("Default", isInput, IsDefault: true)),
        .. listed.Where(endpoint => endpoint.Id != Default && !PlugIns.Contains(endpoint.Id.Split(':')[0])),
    ];

    private static bool HasDefault(bool isInput)
    {
        var result = snd_pcm_open(out var pcm, "default\0"u8.ToArray(), isInput ? 1 : 0, NonBlocking);
        if (result < 0)
            return result == Busy;
        var type = Marshal.PtrToStringUTF8(snd_pcm_type_name(snd_pcm_type(pcm)));
        _ = snd_pcm_close(pcm);
        return type != "NULL";
    }

    [DllImport(Library)]
    private static extern int snd_pcm_open(out nint pcm, byte[] name, int stream, int mode);

    [DllImport(Library)]
    private static extern int snd_pcm_type(nint pcm);

    [DllImport(Library)]
    private static extern nint snd_pcm_type_name(int type);

    [DllImport(Library)]
    private static extern int snd_pcm_close(nint pcm);
}

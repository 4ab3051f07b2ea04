using Readback.Decoding;
using Readback.Dsp;
using Readback.Realtime;
using Readback.Speech.AudioFormat;

namespace Readback.Speech.Recognition;

/// <summary>
/// What a recogniser has been told to listen to: nothing, a recording, or the microphone, which is open only in use.
/// </summary>
internal sealed class InputSelector(IAudioInput device)
{
    private InputStream? recording;
    private SpeechAudioFormatInfo? format;

    /// <summary>Null if there is no input.</summary>
    public SpeechAudioFormatInfo? Format => recording is { IsUsedUp: true } ? null : format;

    public void Clear()
    {
        recording?.Dispose();
        (recording, format) = (null, null);
    }

    /// <exception cref="InvalidOperationException">There is none.</exception>
    public void UseMicrophone()
    {
        OpenMicrophone(CancellationToken.None).Dispose();
        Clear();
        format = SpeechAudioFormatInfo.Native;
    }

    /// <exception cref="FormatException">It is no audio that we can read.</exception>
    public void UseRecording(Func<MonoAudio> open, SpeechAudioFormatInfo itsFormat)
    {
        try
        {
            var opened = new InputStream(open());
            Clear();
            (recording, format) = (opened, itsFormat);
        }
        catch (ReadbackException error)
        {
            throw error.InnerException is FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException
                ? error.InnerException
                : new FormatException(error.Message, error);
        }
    }

    /// <param name="over">Tells a microphone that its operation has ended.</param>
    public InputStream Open(CancellationToken over) => Format is null
        ? throw new InvalidOperationException(
            $"{(recording is null ? "There is no input" : "The input has ended")}. Call SetInputToDefaultAudioDevice, "
            + "SetInputToWaveFile, SetInputToWaveStream or SetInputToAudioStream.")
        : recording ?? OpenMicrophone(over);

    private InputStream OpenMicrophone(CancellationToken over)
    {
        try
        {
            var microphone = new Microphone(device, over);
            microphone.Open();
            return new InputStream(MonoAudio.From(microphone, Recognizer.SampleRate), microphone);
        }
        catch (ReadbackException error)
        {
            throw new InvalidOperationException(error.Message, error);
        }
    }
}

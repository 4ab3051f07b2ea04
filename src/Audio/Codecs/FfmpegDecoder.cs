using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Readback.Dsp;

/// <summary>
/// Has an installed FFmpeg decode a file's first audio track, at the track's own rate and with all its channels.
/// </summary>
internal sealed partial class FfmpegDecoder : IAudioDecoder
{
    /// <summary>
    /// Gaps in the timestamps become silence, which also keeps the pauses of AMR (DTX). FFmpeg holds a whole gap in memory, so
    /// one of over ten minutes is closed up, as are all past an hour.
    /// </summary>
    private const string FillGaps =
        "asetpts='if(isnan(PREV_INPTS),PTS,min(STARTPTS+(NB_CONSUMED_SAMPLES/SR+3600)/TB,"
        + "PREV_OUTPTS+if(gt(T-PREV_INT,600),NB_SAMPLES/SR/TB,PTS-PREV_INPTS)))',aresample=async=1";

    private readonly Container container;
    private readonly bool isTruncated;
    private readonly TemporaryFile? copy;
    private readonly Process? process;
    private readonly AudioSource? output;
    private readonly PcmDecoder samples;
    private string? firstError;

    /// <param name="isTruncated">Whether the container's framing shows that it is.</param>
    public FfmpegDecoder(StreamSlice bytes, Container container, bool isTruncated)
    {
        (this.container, this.isTruncated) = (container, isTruncated);
        var program = Program ?? throw new InvalidDataException(
            $"it is {container.Name}, which needs ffmpeg; install that on the PATH, or convert the file to WAV");
        try
        {
            // It gets a file, never a pipe: an MP4 may have its index at the end.
            process = Start(program, bytes.Path ?? (copy = TemporaryFile.CopyOf(bytes)).Path);
            output = new AudioSource(process.StandardOutput.BaseStream);
            if (output.Peek(0, 1).IsEmpty)
                throw Failure(process);
            var (format, offset, _) = Wav.ReadHeader(output);
            output.Skip(offset);
            samples = new PcmDecoder(output, format);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>
    /// Found on the PATH alone. Left to itself, .NET would first try the current folder, where anything may lie.
    /// </summary>
    public static string? Program => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Where(Path.IsPathFullyQualified)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "ffmpeg.exe" : "ffmpeg"))
        .FirstOrDefault(File.Exists);

    public int SampleRate => samples.SampleRate;

    public int Channels => samples.Channels;

    public bool IsTruncated => isTruncated || firstError is not null;

    public int Read(Span<float> buffer)
    {
        var count = samples.Read(buffer);
        if (count > 0)
            return count;
        process!.WaitForExit();
        return process.ExitCode == 0 ? 0 : throw Failure(process);
    }

    public void Dispose()
    {
        process?.Kill();
        process?.WaitForExit();
        output?.Dispose();
        process?.Dispose();
        copy?.Dispose();
    }

    /// <summary>What FFmpeg puts before a message: its component with an address, or the input's name.</summary>
    [GeneratedRegex(@"^(\[[^\]]*\] |file:.*: )+")]
    private static partial Regex MessagePrefix();

    /// <summary>The AMR decoder's complaints of pauses, and the line that repeats any decoder's complaint.</summary>
    [GeneratedRegex(@"^(\[[^\]]*amr_?[nw]b|Error while decoding)")]
    private static partial Regex Harmless();

    /// <summary>
    /// With the demuxer named and only files allowed, no playlist can send FFmpeg to another file or to a network.
    /// </summary>
    private Process Start(string program, string path)
    {
        // AMR may also begin with a pause. Vorbis begins a little after 0, with nothing missing.
        var filter = container.FfmpegName switch
        {
            "amr" or "mov" => $"{FillGaps}:first_pts=0",
            "matroska" or "ogg" => FillGaps,
            _ => "anull",
        };
        string[] arguments =
        [
            "-nostdin", "-loglevel", "repeat+error", "-max_error_rate", "1",
            "-protocol_whitelist", "file", "-f", container.FfmpegName, "-i", $"file:{path}",
            "-map", "0:a:0", "-map_metadata", "-1", "-filter:a", filter, "-codec:a", "pcm_f32le", "-f", "wav", "pipe:1",
        ];
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };
        try
        {
            var started = Process.Start(start)!;
            started.ErrorDataReceived += (_, line) =>
                firstError ??= line.Data is { } text && !Harmless().IsMatch(text) ? text : null;
            started.BeginErrorReadLine();
            return started;
        }
        catch (Win32Exception error)
        {
            throw new InvalidDataException($"it is {container.Name}, which needs ffmpeg, and {program} cannot be started", error);
        }
    }

    private InvalidDataException Failure(Process ended)
    {
        ended.WaitForExit();
        var cause = firstError is null ? $"it ended with code {ended.ExitCode}"
            : firstError.Contains("matches no streams", StringComparison.Ordinal) ? "it has no audio track"
            : MessagePrefix().Replace(firstError, "");
        return new InvalidDataException($"ffmpeg cannot decode this {container.Name}: {cause}");
    }
}

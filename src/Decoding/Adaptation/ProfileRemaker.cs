using System.IO.Hashing;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Makes a profile again for another model, from the speech in it. That takes seconds, so the result is kept for the next start.
/// It is kept without the speech, and the user's own file is not touched.
/// </summary>
/// <param name="name">What messages call the profile.</param>
internal sealed partial class ProfileRemaker(string name, ILogger? applicationLogger)
{
    private readonly ILogger logger = applicationLogger ?? NullLogger.Instance;

    /// <summary>Where results are kept; null for nowhere.</summary>
    public string? Folder { get; init; } = UserFolder.Named("profiles");

    public SpeakerProfile Remake(byte[] speech, AcousticModel model)
    {
        var kept =
            Folder is null ? null : Path.Combine(Folder, $"{XxHash3.HashToUInt64(speech):x16}-{model.Fingerprint:x8}.profile");
        if (File.Exists(kept) && TrainingMonitor.Silent.OrSkip(() => SpeakerProfile.Load(kept)) is { } earlier)
            return earlier;

        LogStart(name);
        var remade = Adapt(StoredSpeech.Unpack(speech, name), model);
        if (kept is not null)
            Keep(remade, kept);
        return remade;
    }

    /// <summary>The transcripts were checked when the profile was first made, so none is doubted now.</summary>
    private SpeakerProfile Adapt(SpeechSample[] samples, AcousticModel model)
    {
        var monitor = new TrainingMonitor(
            TrainingMonitor.InTenths((stage, tenths) => LogProgress(name, stage, 10 * tenths)), LogNote, CancellationToken.None);
        var supervision = new SupervisionBuilder(model) { MinMargin = float.MinValue };
        return new SpeakerAdapter(supervision, monitor) { KeepsSpeech = false }.Adapt(samples)
            ?? throw new ReadbackException($"{name}: this acoustic model hears no speech in the profile; enrol again");
    }

    private void Keep(SpeakerProfile profile, string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            profile.Save(path);
        }
        catch (Exception error) when (error is ReadbackException || FileError.Is(error))
        {
            LogNotKept(error, name);
        }
    }

    [LoggerMessage(LogLevel.Information, "{Profile} was made with another acoustic model, and is being remade for this one")]
    private partial void LogStart(string profile);

    [LoggerMessage(LogLevel.Information, "{Profile}: {Stage}, {Percent}%")]
    private partial void LogProgress(string profile, string stage, int percent);

    [LoggerMessage(LogLevel.Information, "{Note}")]
    private partial void LogNote(string note);

    [LoggerMessage(LogLevel.Warning, "{Profile} will be remade at the next start too, as the result cannot be kept")]
    private partial void LogNotKept(Exception error, string profile);
}

using Microsoft.ML.OnnxRuntime;
using Readback.Decoding;

namespace Readback.Moonshine;

/// <summary>
/// Moonshine Tiny (Jeffries et al. 2024), for <see cref="RecognizerOptions.Rescorer"/>. One can serve any number of recognisers,
/// on any threads. It opens no connection, except in <see cref="DownloadAsync"/>.
/// </summary>
public sealed class MoonshineRescorer : IRescorer, IDisposable
{
    /// <summary>Free decoding can loop, and nobody speaks faster than this.</summary>
    private const int MaxTokensPerSecond = 8;
    private const int MaxTokensPerWord = 5;

    private readonly Transformer transformer;
    private readonly Vocabulary vocabulary;

    /// <summary>
    /// A recogniser asks about the same audio again for a doubtful word. A thread takes this out while it uses it.
    /// </summary>
    private EncodedAudio? lastScored;

    private MoonshineRescorer(Transformer transformer, Vocabulary vocabulary) =>
        (this.transformer, this.vocabulary) = (transformer, vocabulary);

    /// <summary>Where the model is kept for this user, unless another folder is named. Null if the user has no home.</summary>
    public static string? DefaultFolder =>
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify)
            is [_, ..] data ? Path.Combine(data, "readback", "moonshine-tiny") : null;

    /// <summary>Whether all the model's files are in the <see cref="DefaultFolder"/>.</summary>
    public static bool IsDownloaded => DefaultFolder is { } folder && ModelFile.All.All(file => File.Exists(file.PathIn(folder)));

    /// <summary>Opens the model.</summary>
    /// <param name="folder">Where it was downloaded to, if not to the <see cref="DefaultFolder"/>.</param>
    /// <exception cref="ReadbackException">A file is missing or damaged, or ONNX Runtime cannot run here.</exception>
    public static MoonshineRescorer Load(string? folder = null)
    {
        folder = OrDefault(folder);
        var paths = Array.ConvertAll(ModelFile.All, file => file.CheckedPathIn(folder));
        var vocabulary = Task.Run(() => new Vocabulary(paths[2]));
        try
        {
            return new MoonshineRescorer(new Transformer(paths[0], paths[1]), vocabulary.Result);
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException or OnnxRuntimeException)
        {
            throw new ReadbackException($"ONNX Runtime cannot run the rescorer here: {error.GetBaseException().Message}", error);
        }
    }

    /// <summary>
    /// Fetches those of the model's files that are missing or damaged, 32 MB in all, from Hugging Face or from the address in
    /// <c>HF_ENDPOINT</c>. A file is put in place only once it is whole and has the right hash.
    /// </summary>
    /// <param name="folder">Where to put them, if not in the <see cref="DefaultFolder"/>.</param>
    /// <param name="progress">Is told the share that is done, from 0 to 1.</param>
    /// <returns>The folder, for <see cref="Load"/>.</returns>
    /// <exception cref="ReadbackException">A file cannot be fetched or written, or is not the right one.</exception>
    public static async Task<string> DownloadAsync(
        string? folder = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        folder = OrDefault(folder);
        var endpoint = Environment.GetEnvironmentVariable("HF_ENDPOINT") is [_, ..] mirror ? mirror : "https://huggingface.co";
        await Downloader.FetchAsync(endpoint, ModelFile.All, folder, progress, cancellationToken).ConfigureAwait(false);
        return folder;
    }

    /// <inheritdoc/>
    public float[][] Score(ReadOnlyMemory<float> audio, IReadOnlyList<string[]> texts)
    {
        ArgumentNullException.ThrowIfNull(texts);
        return Consult<float[][]>(
            audio, encoded => [.. texts.Select(words => new TextScorer(vocabulary, words).Score(encoded.Predict))]);
    }

    /// <inheritdoc/>
    public string WordAfter(ReadOnlyMemory<float> audio, string[] words) => Consult(audio, encoded =>
    {
        int[] opening = [Vocabulary.Start, .. new TextScorer(vocabulary, words).Spell().SelectMany(tokens => tokens)];
        var word = encoded.Continue(opening).Take(MaxTokensPerWord).SkipWhile(vocabulary.Punctuation.Contains)
            .TakeWhile((token, i) => i == 0 || vocabulary.ContinuesWord(token));
        return string.Concat(vocabulary.Decode(word).ToLowerInvariant().Where(Vocabulary.IsOfWord));
    });

    /// <inheritdoc/>
    public string Transcribe(ReadOnlyMemory<float> audio)
    {
        if (!audio.Span.ContainsAnyExcept(0))
            return "";
        using var encoded = transformer.Encode(audio.Span);
        var most = MaxTokensPerSecond * (1 + audio.Length / Recognizer.SampleRate);
        return vocabulary.Decode(encoded.Continue([Vocabulary.Start]).Take(most));
    }

    /// <summary>Frees the model's memory. No recogniser may use it afterwards.</summary>
    public void Dispose()
    {
        Interlocked.Exchange(ref lastScored, null)?.Dispose();
        transformer.Dispose();
    }

    private static string OrDefault(string? folder) => folder ?? DefaultFolder
        ?? throw new ReadbackException("this account has no folder for its data, so one must be named for the rescorer");

    private T Consult<T>(ReadOnlyMemory<float> audio, Func<EncodedAudio, T> ask)
    {
        var encoded = Interlocked.Exchange(ref lastScored, null);
        try
        {
            if (encoded?.Audio.AsSpan().SequenceEqual(audio.Span) != true)
            {
                encoded?.Dispose();
                encoded = null;
            }

            return ask(encoded ??= transformer.Encode(audio.Span));
        }
        finally
        {
            Interlocked.Exchange(ref lastScored, encoded)?.Dispose();
        }
    }
}

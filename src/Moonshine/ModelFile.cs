using System.Security.Cryptography;

namespace Readback.Moonshine;

/// <summary>One file of the model. Readback's weights for a rescorer's scores were fitted to exactly these.</summary>
/// <param name="Name">As the hub has it.</param>
internal sealed record ModelFile(string Name, long Bytes, string Sha256)
{
    /// <summary>The encoder, the decoder and the tokenizer.</summary>
    public static ModelFile[] All { get; } =
    [
        new("onnx/encoder_model_quantized.onnx", 7_937_661, "c6fc4b7bc5af75c0591fd157a1f3829b533d18e9769a888fd95a62e470dd4f4a"),
        new(
            "onnx/decoder_model_merged_quantized.onnx",
            20_243_286,
            "eed87831c3a6103534aae7d47a5d485025c659a1323901513961c39fe8a1a367"),
        new("tokenizer.json", 3_761_754, "7b913404bdd039af4756783218af4440bc07fb7d6d8258d677e34f95b3ec416f"),
    ];

    public string PathIn(string folder) => Path.Combine([folder, .. Name.Split('/')]);

    public string CheckedPathIn(string folder) => FaultOf(PathIn(folder)) is { } fault
        ? throw new ReadbackException(
            $"{PathIn(folder)}: {fault}; 'readback download' or MoonshineRescorer.DownloadAsync gets it")
        : PathIn(folder);

    /// <summary>Null if a path leads to this file.</summary>
    public string? FaultOf(string path)
    {
        if (!File.Exists(path))
            return "this file of the rescorer is missing";
        try
        {
            using var file = File.OpenRead(path);
            return file.Length != Bytes ? $"it has {file.Length} bytes, and should have {Bytes}"
                : Convert.ToHexStringLower(SHA256.HashData(file)) != Sha256 ? "its SHA-256 hash is wrong"
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error.Message;
        }
    }
}

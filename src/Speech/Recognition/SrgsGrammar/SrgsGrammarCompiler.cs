using System.Xml;

namespace Readback.Speech.Recognition.SrgsGrammar;

/// <summary>
/// Checks a grammar, and writes it so that <see cref="Grammar"/> can load it. What it writes is XML, and not SAPI's CFG.
/// </summary>
public static class SrgsGrammarCompiler
{
    public static void Compile(string inputPath, Stream outputStream) => Compile(new SrgsDocument(inputPath), outputStream);

    public static void Compile(XmlReader reader, Stream outputStream) => Compile(new SrgsDocument(reader), outputStream);

    public static void Compile(SrgsDocument srgsGrammar, Stream outputStream)
    {
        ArgumentNullException.ThrowIfNull(srgsGrammar);
        ArgumentNullException.ThrowIfNull(outputStream);
        if (srgsGrammar.Root is not null)
            _ = new Grammar(srgsGrammar);
        SrgsWriter.Write(srgsGrammar).Save(outputStream);
    }

    public static void CompileClassLibrary(
        SrgsDocument srgsGrammar, string outputPath, string[]? referencedAssemblies, string? keyFile) => throw Unsupported.Code();

    public static void CompileClassLibrary(
        string[] inputPaths, string outputPath, string[]? referencedAssemblies, string? keyFile) => throw Unsupported.Code();

    public static void CompileClassLibrary(
        XmlReader reader, string outputPath, string[]? referencedAssemblies, string? keyFile) => throw Unsupported.Code();
}

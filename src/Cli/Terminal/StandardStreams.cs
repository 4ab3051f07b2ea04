using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using Readback.Dsp;

namespace Readback.Cli;

/// <summary>
/// Makes the standard streams the same on every system: UTF-8 in a file or a pipe, and an end to the work when nobody reads it.
/// .NET would use the code page, and ignore a broken pipe.
/// </summary>
internal static partial class StandardStreams
{
    private const int WindowsInput = -10, WindowsOutput = -11, UnixOutput = 1;

    /// <summary>The file that standard input comes from, by a name that can be opened.</summary>
    public static string InputPath
    {
        get
        {
            if (!OperatingSystem.IsWindows())
                return "/dev/stdin";
            var path = new char[short.MaxValue];
            var length = GetFinalPathNameByHandleW(GetStdHandle(WindowsInput), path, path.Length, flags: 0);
            return new string(path, 0, Math.Min(path.Length, length));
        }
    }

    /// <param name="onClosed">
    /// Is called if the reader of standard output goes away, after something has been written to it.
    /// </param>
    public static void SetUp(Action onClosed)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        // Unlike UTF-8, this shows any character without changing the console's code page for the programs that follow.
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = Encoding.Unicode;
        if (Console.IsOutputRedirected)
            Console.SetOut(new OutputWriter(OpenOutput(), utf8, onClosed));
        if (Console.IsErrorRedirected)
            Console.SetError(new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true });
    }

    private static Stream OpenOutput() =>
        OperatingSystem.IsWindows()
        && new FileStream(new SafeFileHandle(GetStdHandle(WindowsOutput), false), FileAccess.Write, 0) is { CanSeek: false } pipe
            ? pipe
            : Console.OpenStandardOutput();

    /// <summary>With no event asked for, poll returns only when the other end is closed.</summary>
    private static void WaitUntilOutputCloses()
    {
        var watched = new PollDescriptor(UnixOutput, Events: 0, ReturnedEvents: 0);
        while (Poll(ref watched, count: 1, milliseconds: -1) < 0)
            continue;
    }

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollDescriptor descriptor, nuint count, int milliseconds);

    [LibraryImport("kernel32.dll")]
    private static partial nint GetStdHandle(int which);

    [LibraryImport("kernel32.dll", StringMarshalling = StringMarshalling.Utf16)]
    private static partial int GetFinalPathNameByHandleW(nint file, [Out] char[] path, int length, int flags);

    private readonly record struct PollDescriptor(int Descriptor, short Events, short ReturnedEvents);

    private sealed class OutputWriter(Stream stream, Encoding encoding, Action onClosed) : TextWriter
    {
        private Thread? watcher;

        public override Encoding Encoding => encoding;

        public override void Write(char value) => Write($"{value}");

        public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

        public override void WriteLine(string? value) => Write(value + NewLine);

        public override void Write(string? value)
        {
            try
            {
                stream.Write(encoding.GetBytes(value ?? ""));
            }
            catch (IOException) when (stream is FileStream)
            {
                onClosed();
            }
            catch (Exception error) when (FileError.Is(error))
            {
                throw new IOException($"standard output: cannot write: {FileError.Describe(error)}", error);
            }

            if (watcher is null && OperatingSystem.IsLinux())
                (watcher = new Thread(Watch) { IsBackground = true }).Start();
        }

        private void Watch()
        {
            WaitUntilOutputCloses();
            onClosed();
        }
    }
}

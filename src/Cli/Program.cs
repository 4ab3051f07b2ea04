using System.CommandLine;
using System.CommandLine.Invocation;
using Readback;
using Readback.Actions;
using Readback.Cli;

StandardStreams.SetUp(onClosed: Shutdown.StopForBrokenPipe);
var root = new RootCommand("Offline voice commands with spoken replies.")
{
    DemoCommand.Create(),
    RunCommand.Create(),
    ListenCommand.Create(),
    RecognizeCommand.Create(),
    SayCommand.Create(),
    RestyleCommand.Create(),
    StressCommand.Create(),
    CockpitCommand.Create(),
    ServeCommand.Create(),
    AdaptCommand.Create(),
    GrammarCommand.Create(),
    TrainCommand.Create(),
    EvalCommand.Create(),
    BenchCommand.Create(),
    DevicesCommand.Create(),
    DownloadCommand.Create(),
};

// Text to be spoken may well begin with an @, which would otherwise name a file of arguments.
var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (Usage.LacksSubcommand(parsed))
{
    root.Parse([.. args, "--help"]).Invoke();
    return ExitCode.WrongUsage;
}

if (Usage.Fault(parsed) is { } fault)
{
    Messages.Error(fault);
    return ExitCode.WrongUsage;
}

// Otherwise the help or the version was asked for.
var command = parsed.CommandResult.Command;
if (parsed.Action != command.Action)
    return parsed.Invoke();

if (command.Name is "run" or "listen" or "recognize" or "eval" or "demo" or "cockpit" && Usage.ValueOf(parsed, "--model") is null)
    RecognitionArguments.Preload();

using var shutdown = new Shutdown(isCancellable: command.Action is AsynchronousCommandLineAction);
try
{
    Outputs.Declare(parsed);
    return await parsed.InvokeAsync(
        new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, shutdown.Token);
}
catch (Exception error)
    when (error is ReadbackException or ActionException or OverwriteException or IOException or UnauthorizedAccessException)
{
    Messages.Error(error.Message);
    return ExitCode.BadInput;
}
catch (OperationCanceledException)
{
    return shutdown.ExitCode;
}

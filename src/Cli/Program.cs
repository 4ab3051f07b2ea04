using System.CommandLine;
using System.CommandLine.Invocation;
using Readback;
using Readback.Cli;

if (args is ["listen" or "recognize" or "eval" or "demo" or "cockpit", ..] && !args.Contains("--model"))
    RecognitionArguments.Preload();

var root = new RootCommand("Offline voice commands with spoken replies.")
{
    DemoCommand.Create(),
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
};

// Text to be spoken may well begin with an @, which would otherwise name a file of arguments.
var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is ParseErrorAction)
{
    Messages.Error($"{parsed.Errors[0].Message} Add --help to see the usage.");
    return ExitCode.WrongUsage;
}

try
{
    return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception error) when (error is ReadbackException or IOException or UnauthorizedAccessException)
{
    Messages.Error(error.Message);
    return ExitCode.BadInput;
}
catch (OperationCanceledException)
{
    return ExitCode.Interrupted;
}

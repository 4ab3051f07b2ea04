using Microsoft.Extensions.AI;
using Readback.Decoding;

namespace Readback.AI;

/// <summary>
/// Has each intent call the function of its name, with its slots as the arguments of theirs. In names, neither case nor what
/// stands between words counts: <c>set_timer</c> calls <c>SetTimer</c>. Safe to use from many threads at once.
/// </summary>
public sealed class IntentRouter
{
    private readonly Dictionary<string, AIFunction> functions = [];

    /// <summary>Takes the functions, which may be the very ones that a language model is given.</summary>
    /// <exception cref="ArgumentException">Two have the same name.</exception>
    public IntentRouter(params IEnumerable<AIFunction> functions)
    {
        ArgumentNullException.ThrowIfNull(functions);
        foreach (var function in functions)
        {
            if (!this.functions.TryAdd(Arguments.Bare(function.Name), function))
                throw new ArgumentException($"Two functions would answer to the intent '{function.Name}'.", nameof(functions));
        }
    }

    /// <summary>
    /// The call that a command asks for, without making it. Null if it was rejected, or no function has its intent.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// A slot has no parameter, or a required parameter has no slot. The call would then not be what was said.
    /// </exception>
    /// <exception cref="FormatException">A slot's value is not of its parameter's type.</exception>
    public FunctionCallContent? ToCall(VoiceCommand command)
    {
        ArgumentNullException.ThrowIfNull(command);
        if (!command.IsAccepted || !functions.TryGetValue(Arguments.Bare(command.Intent), out var function))
            return null;
        var arguments = Arguments.For(function, command);
        return new FunctionCallContent($"{Guid.NewGuid():N}", function.Name, arguments) { RawRepresentation = command };
    }

    /// <summary>Makes the call that a command asks for, and gives its result. Null if it asks for none.</summary>
    /// <param name="services">For functions that take them.</param>
    /// <exception cref="InvalidOperationException">As for <see cref="ToCall"/>, or the function needs approval.</exception>
    /// <exception cref="FormatException">A slot's value is not of its parameter's type.</exception>
    public async ValueTask<FunctionResultContent?> InvokeAsync(
        VoiceCommand command, IServiceProvider? services = null, CancellationToken cancellationToken = default)
    {
        if (ToCall(command) is not { } call)
            return null;
        var function = functions[Arguments.Bare(call.Name)];
        if (function.GetService<ApprovalRequiredAIFunction>() is not null)
            throw new InvalidOperationException($"{call.Name} needs approval. Use ToCall, ask, and invoke it yourself.");

        var arguments = new AIFunctionArguments(call.Arguments) { Services = services };
        var result = await function.InvokeAsync(arguments, cancellationToken).ConfigureAwait(false);
        return new FunctionResultContent(call.CallId, result);
    }
}

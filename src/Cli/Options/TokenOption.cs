using System.CommandLine;
using Readback.Realtime;

namespace Readback.Cli;

/// <summary>A server's token. The environment can give it too, since other users can see a command line.</summary>
internal sealed class TokenOption : Option<string>
{
    private const string Variable = "READBACK_TOKEN";

    public TokenOption()
        : base("--token") => Description = $"The secret that clients present to the server. [default: ${Variable}]";

    public string? ValueIn(ParseResult parsed) => (parsed.GetValue(this) ?? Environment.GetEnvironmentVariable(Variable)) switch
    {
        null or "" => null,
        var token when Protocol.IsToken(token) => token,
        _ => throw new ReadbackException("the token must be printable ASCII, without spaces"),
    };
}

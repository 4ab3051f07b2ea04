namespace Readback.Realtime;

/// <summary>Where a <c>readback serve</c> can be reached.</summary>
public sealed class RemoteServer
{
    /// <summary>Names a server. Nothing is sent to it yet.</summary>
    /// <param name="address">Such as ws://127.0.0.1:7448, or wss:// behind a proxy.</param>
    /// <param name="token">What the server was started with, if anything.</param>
    /// <exception cref="ArgumentException">The address is not a WebSocket's, or the token is not printable ASCII.</exception>
    public RemoteServer(Uri address, string? token = null)
    {
        ArgumentNullException.ThrowIfNull(address);
        if (!address.IsAbsoluteUri || address.Scheme is not ("ws" or "wss"))
            throw new ArgumentException("The address must begin with ws:// or wss://.", nameof(address));
        if (token is not null && !Protocol.IsToken(token))
            throw new ArgumentException("The token must be printable ASCII, without spaces.", nameof(token));
        (Address, Token) = (address, token);
    }

    internal Uri Address { get; }

    internal string? Token { get; }

    /// <summary>How long to keep trying when no server answers.</summary>
    internal TimeSpan RetryTimeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The address, without any credentials or query in it.</summary>
    public override string ToString() => $"{Address.Scheme}://{Address.Authority}{Address.AbsolutePath.TrimEnd('/')}";
}

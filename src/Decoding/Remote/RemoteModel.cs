using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>The two networks of the remote mode.</summary>
/// <param name="Gate">The client's: a hundredth of the size of the local network, and nothing but its speech gate.</param>
/// <param name="Network">The server's, which hears a <see cref="CellInput"/>.</param>
internal sealed record RemoteModel(CausalNetwork Gate, CausalNetwork Network)
{
    public static RemoteModel Read(BinaryReader reader) => new(CausalNetwork.Read(reader), CausalNetwork.Read(reader));

    public void Write(BinaryWriter writer)
    {
        Gate.Write(writer);
        Network.Write(writer);
    }
}

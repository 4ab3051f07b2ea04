using Google.Protobuf;
using Onnx;

namespace Readback.Moonshine;

/// <summary>
/// As published, the decoder turns its output layer's weights into floats, once for each of its two branches. That takes 75 MB,
/// and most of the time of a step. Here they stay in bytes, as those of every other layer do.
/// </summary>
internal static class DecoderGraph
{
    public static byte[] Load(string path)
    {
        using var file = File.OpenRead(path);
        var model = ModelProto.Parser.ParseFrom(file);
        foreach (var nodes in model.Graph.Node.Single().Attribute.Select(branch => branch.G.Node))
        {
            var product = nodes.Single(node => node.Output.Contains("logits"));
            var dequantizer = nodes.Single(node => node.Output.Contains(product.Input[1]));
            nodes.Remove(dequantizer);
            (product.Domain, product.OpType) = ("com.microsoft", "DynamicQuantizeMatMul");
            product.Input.RemoveAt(1);
            product.Input.AddRange(dequantizer.Input);
        }

        return model.ToByteArray();
    }
}

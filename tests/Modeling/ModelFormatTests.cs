namespace Readback.Tests;

public sealed class ModelFormatTests : IDisposable
{
    private static readonly ModelFormat Format = new("TEST", 3, "a test file");

    private readonly Scratch scratch = new();

    public ModelFormatTests() => Format.Save(scratch["a"], writer => writer.WriteArray([1, 2, 3]));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void What_was_saved_is_loaded() => Assert.Equal([1, 2, 3], Format.Load(scratch["a"], BinaryArrays.ReadArray<int>));

    [Theory]
    [InlineData(1)]
    [InlineData(65532)]
    [InlineData(65533)]
    [InlineData(300_000)]
    public void What_hardly_compresses_is_stored_as_it_is_and_the_rest_is_compressed(int length)
    {
        byte[] noise = [.. new Random(length).GetItems<byte>([.. Enumerable.Range(0, 150).Select(i => (byte)i)], length)];
        Format.Save(scratch["noise"], writer => writer.WriteArray(noise));
        Assert.Equal(noise, Format.Load(scratch["noise"], BinaryArrays.ReadArray<byte>));
        Assert.InRange(new FileInfo(scratch["noise"]).Length - length, 0, 50);

        Format.Save(scratch["zeros"], writer => writer.WriteArray(new byte[length]));
        Assert.InRange(new FileInfo(scratch["zeros"]).Length, 0, 100);
    }

    [Fact]
    public void Any_changed_byte_is_noticed()
    {
        var bytes = File.ReadAllBytes(scratch["a"]);
        Assert.All(Enumerable.Range(0, bytes.Length), place =>
        {
            File.WriteAllBytes(scratch["b"], [.. bytes.Select((value, i) => (byte)(i == place ? ~value : value))]);
            Assert.StartsWith(
                scratch["b"],
                Assert.Throws<ReadbackException>(() => Format.Load(scratch["b"], BinaryArrays.ReadArray<int>)).Message);
        });
    }

    [Fact]
    public void A_later_version_is_refused_by_number() => Assert.EndsWith(
        "its format is version 3, and this Readback reads version 2",
        Assert.Throws<ReadbackException>(
            () => (Format with { Version = 2 }).Load(scratch["a"], BinaryArrays.ReadArray<int>)).Message);
}

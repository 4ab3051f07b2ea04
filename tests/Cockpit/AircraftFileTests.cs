using System.Text;
using Readback.Cockpit;

namespace Readback.Tests;

public sealed class AircraftFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_base_file_names_every_instrument_and_lever()
    {
        Assert.Equal(Enum.GetValues<Instrument>(), AircraftType.Jet.Instruments.Keys.Order());
        Assert.Equal(Enum.GetValues<Lever>(), AircraftType.Jet.Levers.Keys.Order());
    }

    [Theory]
    [InlineData("c172p", "Cessna 172P")]
    [InlineData("c172p-float", "Cessna 172P")]
    [InlineData("Citation-II", "Citation II")]
    [InlineData("ufo", "light jet")]
    public void The_simulators_model_chooses_a_file(string model, string name) =>
        Assert.Equal(name, AircraftType.For(model).Name);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_file_need_say_only_what_differs(string encoding)
    {
        const string Text = """
            // Mine
            { "version": 1, "limits": { "ceiling": 9000 }, "controls": { "gear": null, "flaps": { "/my/flaps[1]": "$ * 40" }, } }
            """;
        File.WriteAllText(scratch["cub.json"], Text.ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));
        var type = AircraftFile.Load(scratch["cub.json"]);
        Assert.Equal(
            ("cub", 9000, 200, false),
            (type.Name, type.Limits.Ceiling, type.Limits.GearSpeed, type.Levers.ContainsKey(Lever.Gear)));
        Assert.Equal([new Assignment.Scaled("/my/flaps[1]", 40)], type.Levers[Lever.Flaps]);
    }

    [Theory]
    [InlineData("", ":1:1: this is not JSON")]
    [InlineData("{\n'version': 1,\n'name' 'a' }", ":3:8: this is not JSON")]
    [InlineData("[]", ": it must be in { }")]
    [InlineData("{ 'version': 2, 'wings': 1 }", ": it must have \"version\": 1")]
    [InlineData("{ 'version': 1, 'limits': { 'celing': 1 } }", ": limits.celing is none of ceiling, ")]
    [InlineData("{ 'version': 1, 'limits': { 'ceiling': 'high' } }", ": limits.ceiling must be a number from 500")]
    [InlineData("{ 'version': 1, 'limits': { 'flaps': [] } }", ": limits.flaps must go from up to full")]
    [InlineData("{ 'version': 1, 'limits': { 'flaps': [{ 'degrees': 0 }] } }", ": limits.flaps[0] needs \"lever\"")]
    [InlineData("{ 'version': 1, 'instruments': { 'fuel': 'fuel left' } }", ": instruments.fuel must name a property")]
    [InlineData("{ 'version': 1, 'controls': { 'gear': { '/a': 'b\\nquit' } } }", ": controls.gear./a must be one line")]
    [InlineData("{ 'version': 1, 'controls': { 'gear': { '/a': '$ / 0' } } }", ": controls.gear./a must be $, or")]
    [InlineData("{ 'version': 1, 'name': 'a', 'name': 'b' }", ": it has \"name\" twice")]
    public void A_fault_is_named_with_its_place(string text, string message)
    {
        var path = scratch.Text("a.json", text.Replace('\'', '"'));
        Assert.StartsWith(path + message, Assert.Throws<InvalidDataException>(() => AircraftFile.Load(path)).Message);
    }
}

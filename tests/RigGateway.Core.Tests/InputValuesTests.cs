using System.Text.Json;

namespace RigGateway.Core.Tests;

public sealed class InputValuesTests
{
    private static readonly NumberInput Seconds = new("seconds", "How long", "s", 30, 0.1, 3600);

    [Theory]
    [InlineData("62,5", 62.5)]
    [InlineData("0,400", 0.4)]
    [InlineData("1e2", 100)]
    [InlineData("4,500", 4.5)] // 4500 is out of range, so it has one reading.
    public void A_typed_number_has_a_point_or_a_comma(string text, double value) =>
        Assert.Equal(value, CreateTypedValues(text).GetNumber(Seconds));

    [Theory]
    [InlineData("1,200", "ambiguous-number")]
    [InlineData("3601", "out-of-range")]
    [InlineData("NaN", "out-of-range")]
    [InlineData("", "out-of-range")]
    public void An_error_has_a_code_and_names_its_field(string text, string code)
    {
        var error = Assert.Throws<ValidationException>(() => CreateTypedValues(text).GetNumber(Seconds)).Error;

        Assert.Equal((code, "seconds"), (error.Code, error.Field));
        Assert.StartsWith("--seconds ", error.Message.ToString());
    }

    [Fact]
    public void A_JSON_string_is_read_as_if_typed_other_types_are_kept_and_null_is_left_out()
    {
        var values = new InputValues(
            JsonElement.Parse("""{"seconds":null,"rate":"72","on":1,"name":7}""").EnumerateObject()
                .Select(InputValue.FromJson),
            "This");

        Assert.Equal(30, values.GetNumber(Seconds));
        Assert.Equal(72, values["rate"]!.GetNumber());
        Assert.Throws<ValidationException>(() => values["on"]!.GetBoolean());
        Assert.Throws<ValidationException>(() => values["name"]!.GetString(10));
        values.ThrowIfUnknownFields();
    }

    [Fact]
    public void A_name_that_nobody_asked_for_is_rejected()
    {
        var values = CreateTypedValues("1");
        _ = values["beats"];

        Assert.Equal(
            InputMessages.UnknownField("seconds", "This", ["beats"]),
            Assert.Throws<ValidationException>(values.ThrowIfUnknownFields).Error.Message);
    }

    private static InputValues CreateTypedValues(string text) =>
        new([new InputValue("seconds", text, "--seconds")], "This");
}

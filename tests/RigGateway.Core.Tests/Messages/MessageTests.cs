using System.Text.Json.Nodes;

namespace RigGateway.Core.Tests.Messages;

public class MessageTests
{
    private static readonly Message OutOfRange =
        InputMessages.OutOfRange(new FieldMessage("mean_mmhg"), "700", 0.5, 1200, " mmHg");

    [Theory]
    [InlineData("en", "Name", "mean_mmhg is '700'; it must be a number from 0.5 to 1200 mmHg.")]
    [InlineData("en", "Flag", "--mean-mmhg is '700'; it must be a number from 0.5 to 1200 mmHg.")]
    [InlineData("es", "Name", "mean_mmhg es «700»; debe ser un número de 0,5 a 1200 mmHg.")]
    [InlineData("xx", "Name", "mean_mmhg is '700'; it must be a number from 0.5 to 1200 mmHg.")]
    public void A_message_follows_the_language_and_the_field_style(string language, string style, string expected) =>
        Assert.Equal(expected, MessageFormatter.Create(language, Enum.Parse<FieldStyle>(style)).Format(OutOfRange));

    [Fact]
    public void The_page_gets_a_label_in_place_of_a_field_name() => Assert.Equal(
        $"«{MessageCatalog.FindTemplate("es", "field.mean_mmhg")!.Text}»",
        MessageFormatter.Create("es", FieldStyle.Label).Format(new FieldMessage("mean_mmhg")));

    [Fact]
    public void A_value_that_looks_like_a_placeholder_or_a_number_stays_text() => Assert.Equal(
        "línea 3: {line} {@sheet} 1,234.5",
        MessageFormatter.Create("es").Format(InputMessages.OnLine(3, "{line} {@sheet} 1,234.5")));

    [Fact]
    public void Concatenated_numbers_take_the_decimal_mark_and_an_unknown_one_is_a_dash() => Assert.Equal(
        "R 1234,50/–", MessageFormatter.Create("es").Format(Message.Concat($"R {1234.5:N2}/{(double?)null}")));

    [Fact]
    public void A_reference_is_read_back_as_an_equal_message()
    {
        var message = Message.Join(
            " ", OutOfRange, Numbers.FormatFixed(1.2, 2), CommonMessages.Bpm,
            InputMessages.NotAChoice("a", "b", ["c", "d"]).With("whole", true).With("times", [1.5, 2]));

        Assert.Equal(message, MessageReference.Parse(MessageReference.ToJson(message)));
        Assert.Equal(
            "input.out-of-range", JsonNode.Parse(MessageReference.ToJson(OutOfRange))!["id"]!.GetValue<string>());
    }

    [Fact]
    public void An_error_keeps_its_values_when_its_message_is_wrapped() =>
        Assert.Equal(1200.0, new ValidationError("out-of-range", OutOfRange).WithLine(4).Values!["most"]);
}

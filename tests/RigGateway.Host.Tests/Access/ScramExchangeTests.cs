using System.Text;
using RigGateway.Host.Access;

namespace RigGateway.Host.Tests.Access;

/// <summary>The messages are the example in RFC 7677, section 3.</summary>
public sealed class ScramExchangeTests
{
    private const string ServerNonce = "%hvYDpWUa2RaTCAfuxFIlj)hNlF$k0";

    private static readonly byte[] Salt = Convert.FromBase64String("W22ZaJ0SNY7soEsUEjb6gQ==");
    private static readonly ScramCredentials Credentials = new("pencil", Salt);
    private static readonly byte[] ClientFirst = "n,,n=user,r=rOprNGfwEbeRWgbNEkqO"u8.ToArray();

    private static readonly byte[] ClientFinal = Encoding.ASCII.GetBytes(
        $"c=biws,r=rOprNGfwEbeRWgbNEkqO{ServerNonce},p=dHzbZapWIk4jUhN+Ute9ytag9zjfMHgsqmmiz7AndVQ=");

    [Fact]
    public void The_server_sends_the_messages_of_the_example()
    {
        var exchange = ScramExchange.BeginExchange(ClientFirst, Salt, ServerNonce)!;

        Assert.Equal("user", ScramExchange.ReadUserName(ClientFirst));
        Assert.Equal(
            $"r=rOprNGfwEbeRWgbNEkqO{ServerNonce},s=W22ZaJ0SNY7soEsUEjb6gQ==,i=4096",
            Encoding.ASCII.GetString(exchange.ServerFirstMessage));
        Assert.Equal(
            "v=6rriTRBi23WpRR/wtup+mMhUZUn/dB5nLTJRsjl95G4="u8, exchange.VerifyClientProof(ClientFinal, Credentials)!);
    }

    [Fact]
    public void A_proof_fails_with_another_password_or_another_server_nonce()
    {
        Assert.Null(ScramExchange.BeginExchange(ClientFirst, Salt, ServerNonce)!.VerifyClientProof(
            ClientFinal, new("pen", Salt)));
        Assert.Null(
            ScramExchange.BeginExchange(ClientFirst, Salt, "other")!.VerifyClientProof(ClientFinal, Credentials));
    }

    [Fact]
    public void A_corrupted_or_truncated_message_never_authenticates_and_never_throws() => SeededRandom.CheckProperty(
        2000, random =>
    {
        byte[][] messages = [[.. ClientFirst], [.. ClientFinal]];
        ref var message = ref messages[random.Next(2)];
        var index = random.Next(message.Length);
        message[index] ^= (byte)random.Next(1, 256);
        message = random.Next(4) == 0 ? message[..index] : message;

        Assert.Null(
            ScramExchange.BeginExchange(messages[0], Salt, ServerNonce)?.VerifyClientProof(messages[1], Credentials));
    });
}

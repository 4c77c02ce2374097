using Microsoft.Extensions.Time.Testing;
using RigGateway.Host.Access;

namespace RigGateway.Host.Tests.Access;

public sealed class DigestTests
{
    // RFC 7616, section 3.9.1.
    private const string Example =
        "username=\"Mufasa\", realm=\"http-auth@example.org\", uri=\"/dir/index.html\", algorithm=SHA-256, "
        + "nonce=\"7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v\", nc=00000001, "
        + "cnonce=\"f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ\", qop=auth, "
        + "response=\"753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1\"";

    private readonly FakeTimeProvider _time = new();

    [Theory]
    [InlineData("Circle of Life", "GET", "/dir/index.html", true)]
    [InlineData("Circle of life", "GET", "/dir/index.html", false)]
    [InlineData("Circle of Life", "DELETE", "/dir/index.html", false)]
    [InlineData("Circle of Life", "GET", "/dir/index.html?all", false)]
    public void A_digest_holds_for_one_password_method_and_target(
        string password, string method, string target, bool expected) =>
        Assert.Equal(expected, DigestCredentials.Parse(Example)!.VerifyResponse(password, method, target));

    [Fact]
    public void A_corrupted_header_that_verifies_has_the_same_nonce_and_count() => SeededRandom.CheckProperty(
        3000, random =>
    {
        var index = random.Next(Example.Length);
        var header = Example.Remove(index, random.Next(2)).Insert(index, $"{(char)random.Next(256)}");

        if (DigestCredentials.Parse(header) is { } digest
            && digest.VerifyResponse("Circle of Life", "GET", "/dir/index.html"))
        {
            Assert.Equal(DigestCredentials.Parse(Example), digest);
        }
    });

    [Fact]
    public void Each_count_of_a_nonce_is_accepted_once_in_any_order_until_it_expires()
    {
        var nonces = new NonceRegistry(_time);
        var nonce = nonces.IssueNonce();

        Assert.Equal([true, true, false, false], ((uint[])[2, 1, 2, 1]).Select(nc => nonces.TryConsume(nonce, nc)));
        _time.Advance(NonceRegistry.Lifetime + TimeSpan.FromSeconds(1));
        Assert.False(nonces.TryConsume(nonce, 3));
    }

    [Fact]
    public void A_nonce_from_before_a_restart_is_rejected() =>
        Assert.False(new NonceRegistry(_time).TryConsume(new NonceRegistry(_time).IssueNonce(), 1));

    [Fact]
    public void A_use_that_was_evicted_from_the_full_registry_cannot_be_replayed()
    {
        var nonces = new NonceRegistry(_time);
        var issued = Enumerable.Range(0, NonceRegistry.Capacity + 100).Select(_ =>
        {
            _time.Advance(TimeSpan.FromMilliseconds(1));
            return nonces.IssueNonce();
        }).ToList();

        Assert.All(issued, nonce => Assert.True(nonces.TryConsume(nonce, 1)));
        Assert.All(issued, nonce => Assert.False(nonces.TryConsume(nonce, 1)));
    }
}

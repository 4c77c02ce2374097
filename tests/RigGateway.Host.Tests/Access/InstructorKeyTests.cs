using System.Net;
using Microsoft.Extensions.Time.Testing;
using RigGateway.Host.Access;
using RigGateway.Host.Settings;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Tests.Access;

public sealed class InstructorKeyTests : IDisposable
{
    private readonly TemporaryDirectory _data = new();
    private readonly FakeTimeProvider _time = new();
    private readonly HealthRegistry _health = new();

    private GatewaySettings Settings => new() { DataDirectory = _data.Root };

    [Fact]
    public void The_key_is_made_once_for_its_owner_only_and_follows_a_replacement()
    {
        using var first = CreateKey();
        using var second = CreateKey();
        Assert.Equal(first.Current, second.Current);
        Assert.True(
            OperatingSystem.IsWindows()
            || File.GetUnixFileMode(_data["key"]) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));

        var replaced = new KeyFile(_data.Root).ReplaceKey();
        Assert.NotEqual(replaced, first.Current);
        _time.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal(replaced, first.Current);
    }

    [Fact]
    public void A_version_1_file_is_read()
    {
        _data.WriteFile("key", "abcd-efgh-jkmn-pq23\n");
        using var key = CreateKey();

        Assert.Equal("abcd-efgh-jkmn-pq23", key.Current);
    }

    [Theory]
    [InlineData("")]
    [InlineData("abcd-e")]
    [InlineData("\0\0\0\0")]
    public void A_damaged_file_is_kept_and_unlocks_nothing(string text)
    {
        _data.WriteFile("key", text);
        using var key = CreateKey();

        Assert.Equal(Role.Viewer, new Authenticator(Settings, key, _time).GetRole(text));
        Assert.Contains("access.key-damaged", _health.Warnings.Single().Message.GetIds());
        Assert.Equal(text, File.ReadAllText(_data["key"]));
    }

    [Fact]
    public void Repeated_failures_from_one_address_are_slowed_until_it_pauses()
    {
        using var key = CreateKey();
        var authenticator = new Authenticator(Settings, key, _time);

        Assert.Equal(
            [0, 0, 0.25, 0.5, 1, 2, 4, 4],
            Enumerable.Range(0, 8).Select(_ => authenticator.RecordFailure(IPAddress.Loopback).TotalSeconds));
        Assert.Equal(TimeSpan.Zero, authenticator.RecordFailure(IPAddress.IPv6Loopback));
        _time.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(TimeSpan.Zero, authenticator.RecordFailure(IPAddress.Loopback));
    }

    public void Dispose() => _data.Dispose();

    private InstructorKey CreateKey() => new(Settings, _health, _time);
}

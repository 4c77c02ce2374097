using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Deploy;

/// <summary>Stores the output of <c>rig-gateway settings</c> by its arguments and its file's contents.</summary>
public sealed class SettingsOutputCache : IDisposable
{
    internal TemporaryDirectory Directory { get; } = new();

    public void Dispose() => Directory.Dispose();
}

/// <summary>
/// A directory that pi-setup.sh uses as a Pi's root file system, with stubs for the system's commands and for all
/// of the program but its <c>settings</c>. tests/virtual-pi runs the same script against the real ones.
/// </summary>
internal sealed class FakePiRoot : IDisposable
{
    public const string BootSettings = "dtparam=audio=on\n[pi5]\ndtoverlay=nospi10\n";
    public const string Settings = "etc/rig-gateway/rig-gateway.conf";

    // The service is healthy unless its version or a setting says "bad".
    private const string Commands = """
        #!/bin/bash
        cd "$RIG_SETUP_ROOT"
        echo "${0##*/} $*" >>run/log
        case "${0##*/} $*" in
          uname*) echo heart-lab.example ;;
          dpkg-query*) test -e "run/${!#}" && echo -n 'install ok installed' ;;
          apt-get*) test ! -e run/offline && touch "run/${!#}" ;;
          systemd-sysusers*) touch run/user ;;
          id*) test -e run/user ;;
          'systemctl enable'*) touch run/enabled ;;
          'systemctl is-enabled'*) test -e run/enabled ;;
          curl*) ! grep -q bad opt/rig-gateway/current/version etc/rig-gateway/rig-gateway.conf ;;
        esac
        """;

    private const string UnpackScript = """
        mkdir -p "$1/program" && cd "$1" && cp -r "$2/pi-setup.sh" "$2/system" . && echo "$3" >version
        cat >program/rig-gateway <<END
        #!/bin/sh
        case \$1 in --version) echo $3;; settings) [ $3 != old ] || exit;; key) echo the-key;; esac
        [ \$1 = settings ] || exit 0
        cached="$5/\$(for arg; do if [ -f "\$arg" ]; then cat "\$arg"; else echo "\$arg"; fi; done | sha256sum)"
        [ -e "\$cached" ] || { "$4" "\$@" >"\$cached.new" && mv "\$cached.new" "\$cached"; } && cat "\$cached"
        END
        chmod +x program/rig-gateway
        sha256sum pi-setup.sh version program/* system/* >SHA256SUMS
        """;

    private readonly TemporaryDirectory _root = new();
    private readonly string _cacheDirectory;

    public FakePiRoot(SettingsOutputCache cache, int debian = 12)
    {
        _cacheDirectory = cache.Directory.Root;
        Prerequisites.RequireLinux();
        foreach (var directory in "commands run etc var/tmp var/lib/rig-gateway boot/firmware".Split(' '))
        {
            Directory.CreateDirectory(_root[directory]);
        }

        _root.WriteFile("etc/os-release", $"VERSION_ID=\"{debian}\"\n");
        _root.WriteFile("boot/firmware/config.txt", BootSettings);
        _root.WriteFile("run/log", "");
        _root.WriteFile("run/network-manager", "");
        var commands = _root.WriteFile("run/commands", Commands);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(commands, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        foreach (var name in
            ("apt-get chgrp curl dpkg-query id journalctl nmcli sleep sync systemctl systemd-sysusers udevadm uname"
                + " userdel")
                .Split(' '))
        {
            File.CreateSymbolicLink(_root[$"commands/{name}"], commands);
        }
    }

    public string this[string path] => _root[path];

    public string ReadFile(string path) => File.ReadAllText(_root[path]);

    /// <summary>Runs the script of this version's unpacked archive.</summary>
    public async Task<ProcessResult> RunSetupAsync(string version, params string[] arguments)
    {
        var package = _root[$"run/archive {version}"];
        if (!Directory.Exists(package))
        {
            await Shell.RunProgramAsync(
                "bash", "-ec", UnpackScript, "unpack", package, Repository.GetPath("deploy"), version,
                Shell.RigGatewayPath,
                _cacheDirectory);
        }

        return await Shell.RunProgramAsync(
            "env", [$"RIG_SETUP_ROOT={_root.Root}", $"{package}/pi-setup.sh", .. arguments]);
    }

    /// <summary>Every installed file and link, with its mode and time.</summary>
    public async Task<string> ListFilesAsync() =>
        (await Shell.RunProgramAsync(
            "bash", "-c", """cd "$0" && find boot etc opt usr var ! -type d -printf '%p %m %T@ %l\n' | sort""",
            _root.Root)).Output;

    public void Dispose() => _root.Dispose();
}

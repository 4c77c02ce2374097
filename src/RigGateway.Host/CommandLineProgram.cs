using System.CommandLine;
using MathNet.Numerics;
using RigGateway.Host.Access;
using RigGateway.Host.Analysis;
using RigGateway.Host.Backups;
using RigGateway.Host.CommandLine;
using RigGateway.Host.Cuff;
using RigGateway.Host.Doctor;
using RigGateway.Host.Jobs;
using RigGateway.Host.Patient;
using RigGateway.Host.Recordings;
using RigGateway.Host.Run;
using RigGateway.Host.Settings;
using RigGateway.Host.Windkessels;

namespace RigGateway.Host;

/// <summary>All commands but <c>pace</c>, so that its process does not load them.</summary>
internal static class CommandLineProgram
{
    public static int RunCommandLine(string[] arguments)
    {
        ConfigureNumerics();
        if (arguments is [WorkerProgram.Verb] && Console.IsInputRedirected)
        {
            return WorkerProgram.ServeJobs();
        }

        Terminal.UseUnicode();
        return Invocation.RunCommandAsync(arguments, CreateRootCommand()).GetAwaiter().GetResult();
    }

    /// <summary>
    /// The matrices are small, so other threads would cost more than they save, and take the rig's core.
    /// </summary>
    public static void ConfigureNumerics()
    {
        Control.UseManaged();
        Control.UseSingleThread();
    }

    public static RootCommand CreateRootCommand() => new("Reads, paces and models a hydraulic model of the arteries.")
    {
        RunCommand.Create(),
        DoctorCommand.Create(),
        SimulateCommand.Create(),
        AnalyzeCommand.Create(),
        CompareCommand.Create(),
        CuffCommand.Create(),
        PatientCommand.Create(),
        StudyCommand.Create(),
        ExportCommand.Create(),
        BackupCommands.CreateBackupCommand(),
        BackupCommands.CreateRestoreCommand(),
        KeyCommand.Create(),
        SettingsCommand.Create(),
        ValveOffCommand.Create(),
    };
}

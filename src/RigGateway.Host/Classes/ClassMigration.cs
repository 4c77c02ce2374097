using RigGateway.Files.Classes;
using RigGateway.Host.Practice;

namespace RigGateway.Host.Classes;

/// <summary>Migrates the classes' file in the background, since a large one would delay the start of the rig.</summary>
internal sealed partial class ClassMigration(ClassStore store, PracticeFile practice, ILogger<ClassMigration> logger)
    : BackgroundService
{
    private readonly byte[] _practiceAtStart = practice.ReadActiveBytes();

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            store.InitializeFile(_practiceAtStart);
        }
        catch (Exception error) when (error is ValidationException or IOException or UnauthorizedAccessException)
        {
            LogMigrationFailed(error.Message);
        }

        return Task.CompletedTask;
    }

    [LoggerMessage(LogLevel.Error, "classes: {Cause}")]
    private partial void LogMigrationFailed(string cause);
}

using RigGateway.Device;
using RigGateway.Device.Pacing;
using RigGateway.Host;

if (args is ["run" or PacerProgram.Verb, ..])
{
    ShutdownSignals.RestoreDefaultActions();
}

return args is [PacerProgram.Verb, ..] ? PacerProgram.Run(args) : CommandLineProgram.RunCommandLine(args);

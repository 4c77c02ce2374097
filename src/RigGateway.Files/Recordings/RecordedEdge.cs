namespace RigGateway.Files.Recordings;

internal readonly record struct RecordedEdge(double Time, bool Systole);

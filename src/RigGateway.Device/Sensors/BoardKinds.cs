using RigGateway.Device.Boards;

namespace RigGateway.Device.Sensors;

/// <summary>Every kind of board. A new one is a directory under <c>Boards</c>, and a line here.</summary>
internal static class BoardKinds
{
    public static Board[] CreateAll(string name) =>
    [
        new Boards.Medlab.MedlabBoard(name),
        new Boards.Emtec.EmtecBoard(name),
        new Boards.Lines.LinesBoard(name),
        new Boards.Ads1115.Ads1115Board(name),
    ];
}

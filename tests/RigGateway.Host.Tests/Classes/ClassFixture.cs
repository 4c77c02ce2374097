using System.Text;
using System.Text.Json;
using RigGateway.Files.Classes;
using RigGateway.Host.Classes;
using RigGateway.Host.Practice;

namespace RigGateway.Host.Tests.Classes;

/// <summary>A classroom on a scratch data directory.</summary>
internal sealed class ClassFixture : IDisposable
{
    private PracticeFile _practice = null!;

    public ClassFixture() => OpenStore();

    public TemporaryDirectory Data { get; private set; } = new();

    public ClassStore Store { get; private set; } = null!;

    public ClassService Service { get; private set; } = null!;

    /// <summary>The newest class, as it is stored now.</summary>
    public StoredClass Class => Store.GetClasses()[0];

    /// <summary>A text with a number whose answer is 73, a written answer, and a choice of these lines.</summary>
    public static string CreateText(IEnumerable<string> options, int numberPoints = 2, bool hasWrite = true) => $"""
        [practice]
        version: 1
        title: Exam
        # Part
        ## Step
        [number volume]
        ask: How much?
        answer: 73
        within: 0.5
        points: {numberPoints}

        {(hasWrite ? "[write why]\nask: Why?\npoints: 4" : "")}

        [choose phase]
        ask: When?
        {string.Join('\n', options)}
        """;

    public static Answer CreateAnswer(object value) => new(JsonSerializer.SerializeToElement(value));

    public static SyncRequest CreateRequest(string code, string name, object value, long? revision = null) =>
        new(code, revision, Changes: new StudentWork { Answers = { [name] = CreateAnswer(value) } });

    public void UploadText(string text) => _practice.ReplaceText(Encoding.UTF8.GetBytes(text));

    public StoredStudent GetStudent(string code) => Store.FindStudent(code.Replace("-", ""))!;

    public StudentReport GetReport(string code) =>
        Service.GetReport(Store.FindClass(GetStudent(code).Class)!, GetStudent(code));

    public void ConfirmTextChange() =>
        Service.Texts.ApplyChange(Class, Service.Texts.PreviewChange(Class).Confirmation);

    /// <summary>Restarts on a copy of the files as they are while still open, which is what a kill leaves.</summary>
    public void KillAndRestart()
    {
        var copy = new TemporaryDirectory();
        foreach (var name in Directory.GetFiles(Data.Root).Select(Path.GetFileName).OfType<string>())
        {
            using var source = new FileStream(Data[name], FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var target = File.Create(copy[name]);

            // The reserve has no content, and SQLite rebuilds the log's index.
            if (name is not ("classes.reserve" or "classes.sqlite-shm"))
            {
                source.CopyTo(target);
            }
        }

        Dispose();
        Data = copy;
        OpenStore();
    }

    public void Dispose()
    {
        Store.Dispose();
        Data.Dispose();
    }

    private void OpenStore()
    {
        (Store, _practice) = (new ClassStore(Data.Root), new PracticeFile(Data.Root, new Revision()));
        Store.InitializeFile(_practice.ReadActiveBytes());
        Service = new ClassService(Store, _practice);
    }
}

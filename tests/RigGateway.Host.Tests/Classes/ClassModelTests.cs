using RigGateway.Files.Classes;
using RigGateway.Host.Classes;
using RigGateway.Host.Practice;

namespace RigGateway.Host.Tests.Classes;

/// <summary>
/// Random histories of a class, checked after every event against a model of each student's saved answers. A value is
/// an integer: the number typed, the serial number of a written text, or the identity of an option.
/// </summary>
public sealed class ClassModelTests : IDisposable
{
    private static readonly string[] Names = ["volume", "why", "phase"];

    private readonly ClassFixture _gateway = new();
    private readonly List<ModelDevice> _devices = [];
    private readonly List<ModelRequest> _delayed = [];
    private readonly Dictionary<(string Code, string Name), int> _saved = [];
    private readonly Dictionary<string, double> _awardedPoints = [];
    private readonly HashSet<string> _coverage = [];
    private Random _random = null!;
    private ModelText _classText = new(Wording: 0, Order: [0, 1, 2], NumberPoints: 2, HasWrite: true);
    private ModelText? _uploadedText;
    private int _serialNumber = 100;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(
        1, int.TryParse(Environment.GetEnvironmentVariable("RIG_CLASS_SEEDS"), out var count) ? count : 6)];

    private bool IsOpen => _gateway.Class.State == ClassState.Open;

    public void Dispose() => _gateway.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_saved_answer_is_lost_and_no_mark_changes_unasked(int seed)
    {
        _random = new Random(seed);
        _gateway.UploadText(_classText.Format());
        _gateway.Service.CreateClass("Monday", marked: true, "demo");
        JoinClass();
        for (var eventIndex = 0; eventIndex < 500; eventIndex++)
        {
            var device = _devices[_random.Next(_devices.Count)];
            Action action = _random.Next(100) switch
            {
                < 2 => JoinClass,
                < 34 => () => EditAnswer(device),
                < 60 => () => ReceiveResponse(device, CreateRequest(device)),
                < 65 => () => DeliverRequest(CreateRequest(device)), // The response is lost.
                < 71 => () => _delayed.Add(CreateRequest(device)),
                < 77 => DeliverDelayed,
                < 82 => UploadText,
                < 87 => ConfirmText,
                < 92 => () => AwardPoints(device.Code),
                < 97 => ChangeState,
                _ => _gateway.KillAndRestart,
            };
            action();
            AssertMatchesModel();
        }

        Assert.Superset(new HashSet<string> { "conflict", "overwrite", "text change", "closed" }, _coverage);
    }

    private void JoinClass()
    {
        if (IsOpen && _devices.Count < 6)
        {
            var code = _gateway.Service.JoinClass($"Student {_devices.Count}").Code;
            _devices.AddRange(new ModelDevice(code, "phone"), new ModelDevice(code, "laptop"));
        }
    }

    private void EditAnswer(ModelDevice device)
    {
        var name = Names[_random.Next(Names.Length)];
        var value = name == "phase" ? _random.Next(3) : name == "volume" && _random.Next(3) == 0 ? 73 : ++_serialNumber;
        var answer = ClassFixture.CreateAnswer(
            name == "phase" ? _classText.FormatOption(value) : name == "why" ? $"{value}" : value);
        if (name == "phase")
        {
            answer.Options[answer.GetText()!] = $"{Array.IndexOf(_classText.Order, value) + 1}/3";
        }

        var pending = device.Unsent.GetValueOrDefault(name);
        int[] seenValues = pending is not null ? [.. pending.SeenValues, pending.Value]
            : device.Confirmed.TryGetValue(name, out var shown) ? [shown]
            : [];

        // A version that this device gave up after a conflict may still arrive, and its author has seen it.
        device.Unsent[name] = new ModelChange(
            value, answer, pending?.BaseRevision ?? device.Revision, [.. seenValues, .. device.OwnValues[name]]);
        device.OwnValues[name].Add(value);
        device.Sequence++;
    }

    private ModelRequest CreateRequest(ModelDevice device)
    {
        var changes = device.Unsent.Where(change => change.Key != "why" || _classText.HasWrite).ToDictionary();
        var work = new StudentWork { Answers = changes.ToDictionary(it => it.Key, Answer? (it) => it.Value.Answer) };
        return new ModelRequest(changes, new SyncRequest(device.Code, device.Revision, Changes: work)
        {
            BaseRevisions = changes.ToDictionary(it => it.Key, it => it.Value.BaseRevision),
            Device = device.Id,
            Sequence = device.Sequence,
            Draft = _random.Next(3) == 0 ? "volume" : null,
        });
    }

    /// <summary>The model takes a new value only from a writer who had seen the one that it replaces.</summary>
    private StudentSession? DeliverRequest(ModelRequest request)
    {
        var code = request.Body.Code;
        if (IsOpen && request.Changes.ContainsKey("why") && !_classText.HasWrite)
        {
            var error = Assert.Throws<ValidationException>(() => _gateway.Service.SyncWork(request.Body));
            Assert.Equal("unknown-question", error.Error.Code);
            return null;
        }

        var session = _gateway.Service.SyncWork(request.Body);
        Assert.Equal(IsOpen, session.Saved);
        var stored = GetValues(_gateway.GetReport(code).Work);
        foreach (var (name, change) in request.Changes.Where(_ => IsOpen))
        {
            var hadValue = _saved.TryGetValue((code, name), out var previous);
            if (stored.GetValueOrDefault(name, -1) == change.Value && (!hadValue || previous != change.Value))
            {
                Assert.True(!hadValue || change.SeenValues.Contains(previous), $"{name}={previous} was lost.");
                _saved[(code, name)] = change.Value;
                _coverage.Add(hadValue ? "overwrite" : "write");
                _awardedPoints.Remove(name == "why" ? code : "");
            }
        }

        return session;
    }

    private void DeliverDelayed()
    {
        if (_delayed.Count > 0)
        {
            var index = _random.Next(_delayed.Count);
            DeliverRequest(_delayed[index]);
            _delayed.RemoveAt(index);
        }
    }

    /// <summary>A round trip, after which all that the device shows as saved must be the model's.</summary>
    private void ReceiveResponse(ModelDevice device, ModelRequest request)
    {
        var session = DeliverRequest(request)!;
        foreach (var (name, change) in request.Changes.Where(_ => session.Saved))
        {
            device.Unsent.Remove(name);
            device.Confirmed[name] = change.Value;
            if (session.Conflicts.Contains(name))
            {
                _coverage.Add("conflict");
            }
            else if (session.Work is not null && _saved[(device.Code, name)] != change.Value)
            {
                Assert.Fail($"{name}={change.Value} was acknowledged and not saved.");
            }
        }

        device.Revision = session.Revision;
        device.Confirmed = session.Work is null ? device.Confirmed : GetValues(session.Work);
        Assert.Equal(GetSavedValues(device.Code), device.Confirmed);
    }

    private void UploadText()
    {
        _uploadedText = _random.Next(4) switch
        {
            0 => _classText with { Wording = ++_serialNumber },
            1 => _classText with { Order = [.. _classText.Order.OrderBy(_ => _random.Next())] },
            2 => _classText with { NumberPoints = _random.Next(1, 30) },
            _ => _classText with { HasWrite = !_classText.HasWrite },
        };
        _gateway.UploadText(_uploadedText.Format());
    }

    private void ConfirmText()
    {
        // An unsent choice is known by its words or by its position, so it cannot outlast a change of both.
        var unsent = _devices.Select(it => it.Unsent).Concat(_delayed.Select(it => it.Changes));
        if (_uploadedText is null
            || (_uploadedText.Order != _classText.Order && unsent.Any(changes => changes.ContainsKey("phase"))))
        {
            return;
        }

        var preview = _gateway.Service.Texts.PreviewChange(_gateway.Class);
        Assert.Equal(GetExpectedScores(), preview.Students.Select(student => student.Before));
        _gateway.Service.Texts.ApplyChange(_gateway.Class, preview.Confirmation);
        (_classText, _uploadedText) = (_uploadedText, null);
        Assert.Equal(GetExpectedScores(), preview.Students.Select(student => student.After));
        _coverage.Add("text change");
    }

    private void AwardPoints(string code)
    {
        if (_classText.HasWrite && _saved.ContainsKey((code, "why")))
        {
            var points = _awardedPoints[code] = _random.Next(5);
            _gateway.Service.AwardPoints(
                _gateway.Class, _gateway.GetStudent(code), "why", points, _gateway.GetReport(code).Revision);
        }
    }

    private void ChangeState()
    {
        var state = !IsOpen || _random.Next(3) == 0 ? ClassState.Open
            : _random.Next(2) == 0 ? ClassState.Closed
            : ClassState.Released;
        _gateway.Service.SetClassState(_gateway.Class, state);
        _coverage.Add(IsOpen ? "open" : "closed");
    }

    private void AssertMatchesModel()
    {
        foreach (var (code, expectedScore) in GetCodes().Zip(GetExpectedScores()))
        {
            var report = _gateway.GetReport(code);
            Assert.Equal(GetSavedValues(code), GetValues(report.Work));
            Assert.Equal(expectedScore, report.Score);
        }
    }

    private IEnumerable<string> GetCodes() => _devices.Select(device => device.Code).Distinct();

    private List<Score> GetExpectedScores() =>
    [
        .. from code in GetCodes()
           let values = GetSavedValues(code)
           let hasText = _classText.HasWrite && values.ContainsKey("why")
           select new Score(
               (values.GetValueOrDefault("volume") == 73 ? _classText.NumberPoints : 0)
               + (values.GetValueOrDefault("phase", -1) == 0 ? 1 : 0)
               + (hasText ? _awardedPoints.GetValueOrDefault(code) : 0),
               _classText.NumberPoints + 1 + (_classText.HasWrite ? 4 : 0),
               hasText && !_awardedPoints.ContainsKey(code) ? 1 : 0),
    ];

    private Dictionary<string, int> GetSavedValues(string code) =>
        _saved.Where(it => it.Key.Code == code).ToDictionary(it => it.Key.Name, it => it.Value);

    private Dictionary<string, int> GetValues(StudentWork work)
    {
        var choice = new ChoiceQuestion([.. _classText.Order.Select(_classText.FormatOption)], Right: []);
        return work.Answers.ToDictionary(it => it.Key, it => int.Parse(
            it.Key == "phase" ? it.Value!.GetSelection(choice)?.Split(' ')[0] ?? "-1" : $"{it.Value!.Value}"));
    }

    /// <param name="Order">The identities of the options, of which 0 is right.</param>
    private sealed record ModelText(int Wording, int[] Order, int NumberPoints, bool HasWrite)
    {
        public string FormatOption(int identity) => $"{identity} in wording {Wording}";

        public string Format() => ClassFixture.CreateText(
            Order.Select(identity => $"{(identity == 0 ? '+' : '-')} {FormatOption(identity)}"),
            NumberPoints, HasWrite);
    }

    /// <param name="SeenValues">The values that its author had on screen before making it.</param>
    private sealed record ModelChange(int Value, Answer Answer, long BaseRevision, int[] SeenValues);

    private sealed record ModelRequest(Dictionary<string, ModelChange> Changes, SyncRequest Body);

    private sealed record ModelDevice(string Code, string Id)
    {
        public long Revision { get; set; }

        public long Sequence { get; set; } = 1;

        public Dictionary<string, int> Confirmed { get; set; } = [];

        public Dictionary<string, ModelChange> Unsent { get; } = [];

        public Dictionary<string, List<int>> OwnValues { get; } =
            Names.ToDictionary(name => name, _ => new List<int>());
    }
}

using BciPortal.Activities;
using BciPortal.Contracts;
using BciPortal.Signals;
using BciPortal.Ui;
using Microsoft.Extensions.Logging;

namespace BciPortal.Agent;

/// <summary>
/// The laptop's one guided session. It does what <see cref="GuidedSession"/> allows, one thing at a time, and tells the
/// pages. This file keeps it in step with the store and the clock; the others hold its actions and its runs.
/// </summary>
internal sealed partial class HomeSession : IAsyncDisposable
{
    /// <summary>After this long with nothing done, the cap is surely off, and the next visit starts with putting it on.</summary>
    private static readonly TimeSpan Abandoned = TimeSpan.FromHours(2);

    private readonly Lock _turn = new();
    private readonly HomeStore _store;
    private readonly Amplifier _amplifier;
    private readonly PortalLink? _link;
    private readonly AgentOptions _options;
    private readonly ILogger _logger;
    private readonly NewestOnly _upkeep;
    private readonly ITimer _clock;
    private SessionState _state;

    /// <summary>The state as the last turn left it. Only a turn may see the one that it is still making.</summary>
    private volatile SessionState _shown;
    private DateTimeOffset _lastAction;
    private long _lastDrawn;
    private bool _pickerAskedFor;
    private bool _disposed;

    /// <param name="link">Null for the caregiver's rehearsal.</param>
    public HomeSession(HomeStore store, Amplifier amplifier, PortalLink? link, AgentOptions options, ILogger<HomeSession> logger)
    {
        (_store, _amplifier, _link, _options, _logger) = (store, amplifier, link, options, logger);
        _shown = _state = new(new(), LaptopSettings.Of(store));
        (Outputs, Alarm) = (new(OutputSettings.Of(store)), new(options.Time));
        _upkeep = new(() => Task.Run(() => InTurn(() => { })), TimeSpan.FromMilliseconds(100));
        InTurn(() => { });
        store.Changed += _upkeep.Request;
        amplifier.Desk.SourceChanged += _upkeep.Request;
        amplifier.Desk.Received += OnSignal;
        _clock = options.Time.CreateTimer(_ => OnSecond(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
    }

    /// <summary>Raised on any thread, the decoding thread too, when the view may have changed. Handlers must not wait.</summary>
    public event Action? Changed;

    /// <summary>A settled picture of the session; any thread may keep it.</summary>
    public SessionState State => _shown;

    private DateTimeOffset Now => _options.Time.GetUtcNow();

    public SessionView View() => SessionViews.Of(_shown, _amplifier, _link, Now) with { Alarm = Alarm.View };

    public async ValueTask DisposeAsync()
    {
        // The pages' services are going too, so they cannot draw again.
        Changed = null;
        _store.Changed -= _upkeep.Request;
        _upkeep.Dispose();
        await _clock.DisposeAsync();
        lock (_turn)
        {
            _disposed = true;
            StopWork();
        }

        await Task.WhenAll(_work, _upkeep.Completion);
        await Alarm.DisposeAsync();
        await Outputs.DisposeAsync();
        Interlocked.Exchange(ref _cancelWork, null)?.Dispose();
    }

    /// <summary>Makes one change, brings all that follows from the store up to date, and tells the pages.</summary>
    private void InTurn(Action change)
    {
        lock (_turn)
        {
            try
            {
                change();
                Refresh();
            }
            catch (Exception failure)
            {
                _state = _state with { Problem = Explain(failure) };
            }

            _shown = _state;
        }

        Changed?.Invoke();
    }

    private void Refresh()
    {
        var (amplifier, busy) = (_amplifier.Desk.Info, _state.Busy);
        if (amplifier is not null)
        {
            _store.NoteCap(amplifier.Channels.Select(channel => channel.Key), amplifier.SampleRateHz);
        }

        var shelves = _store.Participants.Select(participant => _store[participant.Id]).ToList();
        if (!busy)
        {
            shelves.ForEach(shelf => PrescriptionCheck.Settle(shelf, amplifier));
            if (_state.Flow.ParticipantId is { } id && (_store.Find(id) is null || Now - _lastAction > Abandoned))
            {
                _state = new(new(), _state.Settings);
            }

            if (_state.Flow.Screen == Screen.Who && shelves is [var only] && !_pickerAskedFor)
            {
                Begin(only);
            }
        }

        var files = shelves.ConvertAll(shelf => new CourseFile(shelf, amplifier, _options.Time, shelf.Participant.Id == _state.Flow.ParticipantId ? _state.Visit?.Road : null));
        files.ForEach(AskForReviewIfDue);
        var file = files.Find(known => known.Shelf.Participant.Id == _state.Flow.ParticipantId) ?? (busy ? _state.File : null);
        if (!busy && file is not null)
        {
            _amplifier.Suit(file.Prescription.Paradigm.Activity);
        }

        _state = _state with
        {
            Settings = LaptopSettings.Of(_store),
            Files = files,
            File = file,
            Offers = OffersFor(file) is { } facts ? Offers.For(facts) : [],
            RealRobot = OffersFor(file) is { } known && RobotSettings.Of(_store).IsUsable() ? Offers.WithRealRobot(known) : null,
            HelpRequest = (file ?? files.FirstOrDefault())?.Shelf.Records.Of<HelpRequest>(RecordKinds.Help)
                .LastOrDefault(found => found.Payload.Topic != Review && Now - found.Record.At < TimeSpan.FromHours(12)).Record,
        };
    }

    private void Begin(Shelf shelf)
    {
        var id = shelf.Participant.Id;
        (_lastAction, _pickerAskedFor) = (Now, false);
        _state = new(new(Screen.CapOn, id), _state.Settings) { Visit = Visit.Begin(shelf, Now) };
        ForgetOldRuns();
        _amplifier.WornBy(id, EarlierCaps(shelf));
    }

    private List<CapSignature> EarlierCaps(Shelf shelf) =>
    [
        .. shelf.Records.Of<CapSetUp>(RecordKinds.SetUp)
            .Where(found => found.Record.At < Now.AddHours(-12) && found.Payload is { WentOnAnyway: false, Signature: not null })
            .Where(found => found.Payload.Simulated == (_amplifier.Desk.Info?.Simulated ?? false))
            .TakeLast(10).Select(found => StoredJson.Read<CapSignature>(found.Payload.Signature!.Value)),
    ];

    private void AskForReviewIfDue(CourseFile file)
    {
        if (file.Standing.Stage == Stage.Review && file.Prescription.Stage is null
            && !file.Shelf.Records.Of<HelpRequest>(RecordKinds.Help).Any(found => found.Payload.Topic == Review && !(found.Record.At < file.Facts.ReviewedAt)))
        {
            file.Shelf.Records.Add(RecordKinds.Help, new HelpRequest(Review));
        }
    }

    private void OnSignal()
    {
        // A run is drawn at every step. The cap check changes slowly, and its traces are large.
        var state = _shown;
        var showsCap = state.Flow.Screen == Screen.CapCheck || state.Run is { Paused: true };
        if (showsCap ? _options.Time.GetElapsedTime(_lastDrawn).TotalSeconds > 0.25 : state.Run is not null)
        {
            _lastDrawn = _options.Time.GetTimestamp();
            Changed?.Invoke();
        }
    }

    private void OnSecond()
    {
        var state = _shown;
        state.Run?.StopIfForgotten();
        if (state.File is { } file && !state.Busy && (_options.Time.GetLocalNow().Date != file.Day.Date || Now - _lastAction > Abandoned))
        {
            _upkeep.Request();
        }

        Changed?.Invoke();
    }

    private Reason Explain(Exception failure)
    {
        if (failure is RefusedInputException { Reason: { } reason })
        {
            return reason;
        }

        LogFailure(_logger, failure);
        return new(failure is IOException or UnauthorizedAccessException ? "disk-failed" : "session-failed");
    }

    [LoggerMessage(LogLevel.Error, "The session could not go on as asked.")]
    private static partial void LogFailure(ILogger logger, Exception failure);
}

/// <param name="Flow">The screen, and who is training.</param>
internal sealed record SessionState(GuidedSession Flow, LaptopSettings Settings)
{
    /// <summary>Of everyone who trains on this laptop.</summary>
    public IReadOnlyList<CourseFile> Files { get; init; } = [];

    /// <summary>Of the participant who is training.</summary>
    public CourseFile? File { get; init; }

    public Visit? Visit { get; init; }

    /// <summary>What may be started beside the plan.</summary>
    public IReadOnlyList<PlannedRun> Offers { get; init; } = [];

    /// <summary>The menu with the real robot in it, where there is one and the participant may drive.</summary>
    public PlannedRun? RealRobot { get; init; }

    public LiveRun? Run { get; init; }

    /// <summary>The real robot of that run.</summary>
    public RosRobot? Robot { get; init; }

    public HomeRecord? HelpRequest { get; init; }

    public double TrainingProgress { get; init; }

    public Reason? Problem { get; init; }

    /// <summary>Whether a run or a training is under way, which a new prescription must not disturb.</summary>
    public bool Busy => Flow.Screen == Screen.Run || Visit?.Training == TrainingState.Working;
}

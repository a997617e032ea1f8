using BciPortal.Activities;
using BciPortal.Data;
using BciPortal.Decoding;
using BciPortal.Formats;
using BciPortal.Server;
using BciPortal.Signals;
using BciPortal.Sources;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Testing;

/// <summary>How one simulated session goes.</summary>
internal sealed record Visit(double DaysAgo, int Runs = 1, int TrialsPerClass = 15, double Skill = 0.9)
{
    public string? LooseSensor { get; init; }

    /// <summary>A sensor under which a muscle tenses whenever the left hand is cued.</summary>
    public string? MuscleUnder { get; init; }

    public Func<RuleSettings, RuleSettings> Rule { get; init; } = rule => rule;

    public int RestTrials { get; init; }

    public double SampleRateHz { get; init; } = 128;
}

/// <summary>A simulated participant whose runs go through the real engine and recorder, and then into a portal.</summary>
internal sealed class SimulatedHome(TestPortal portal, Guid id, string code, int seed)
{
    private static readonly string[] Hands = [Intent.Left, Intent.Right];

    private int _day;

    public Guid Id => id;

    /// <summary>What the home runs; null makes its sessions calibrations.</summary>
    public Decoder? Decoder { get; set; }

    public static async Task<SimulatedHome> AddAsync(TestPortal portal, string code, int seed = 1, Guid? teamId = null) =>
        new(portal, await portal.Setup.AddParticipantAsync(code, teamId ?? portal.TeamId), code, seed);

    public async Task<List<Guid>> VisitAsync(Visit visit)
    {
        using TempFolder folder = new();
        var (session, day) = (Guid.NewGuid(), _day++);
        List<Guid> runs = [];
        for (var run = 0; run < visit.Runs; run++)
        {
            var path = Path.Combine(folder.Path, $"{run}");
            Record(path, visit, session, new() { Seed = seed, Day = day, Take = run, Skill = visit.Skill, SampleRateHz = visit.SampleRateHz });
            runs.Add(await portal.Get<RunFiles>().ImportAsync(path));
        }

        return runs;
    }

    /// <summary>Trains <c>classic</c> on stored runs, and prescribes it.</summary>
    public async Task PrescribeAsync(IReadOnlyList<Guid> runs)
    {
        await using var db = portal.Host.Data.OpenForSystem();
        Decoder = Trainer.Train(await portal.Get<RunFiles>().RecordingsAsync(db, id, runs), new() { Recipe = "classic" });
        db.Decoders.Add(new()
        {
            Id = Decoder.Id,
            ParticipantId = id,
            Origin = DecoderOrigin.Laptop,
            Recipe = Decoder.Recipe,
            Classes = [.. Decoder.Classes],
            CreatedAt = db.Now,
            Json = Decoder.ToJson(),
        });
        await db.SaveChangesAsync();
        Xunit.Assert.Null(await Prescriber.PushDecoderAsync(db, id, (await PrescriptionPush.NewestAsync(db, id))?.Id, Decoder.Id, null, null));
        await AnswerAsync(RevisionStatus.Applied);
    }

    /// <summary>Reports on the newest revision, as the laptop would.</summary>
    public Task AnswerAsync(RevisionStatus status, Reason? refusal = null) => portal.QueryAsync(async db =>
    {
        var revision = (await PrescriptionPush.NewestAsync(db, id))!;
        (revision.Status, revision.StatusAt, revision.RefusalJson) = (status, db.Now, refusal is null ? null : StoredJson.Write(refusal));
        return await db.SaveChangesAsync();
    });

    /// <summary>Stores a record about the newest session.</summary>
    public Task WriteAsync<T>(string kind, T payload) => portal.QueryAsync(async db =>
    {
        var session = await db.Sessions.Where(one => one.ParticipantId == id).OrderByDescending(one => one.StartedAt).FirstOrDefaultAsync();
        var at = session?.StartedAt.AddMinutes(20) ?? db.Now;
        db.Records.Add(new() { Id = Guid.NewGuid(), ParticipantId = id, SessionId = session?.Id, Kind = kind, At = at, Json = StoredJson.Write(payload), ReceivedAt = db.Now });
        db.AddWork(WorkKinds.ParticipantChanged, id.ToString(), id);
        return await db.SaveChangesAsync();
    });

    public Task ChangeAsync(Action<Participant> change) => portal.QueryAsync(async db =>
    {
        change(await db.Participants.SingleAsync(participant => participant.Id == id));
        return await db.SaveChangesAsync();
    });

    public async Task<ParticipantHistory> HistoryAsync() => (await portal.QueryAsync(db => ParticipantHistory.LoadAsync(db, id)))!;

    private void Record(string path, Visit visit, Guid session, SimulatorSettings day)
    {
        SimulatedParticipant person = new(day);
        if (visit.LooseSensor is { } loose)
        {
            person.Loosen(loose);
        }

        TrialSettings settings = new()
        {
            Classes = Hands,
            TrialsPerClass = visit.TrialsPerClass,
            RestTrials = visit.RestTrials,
            Driven = Decoder is null,
            FeedbackSeconds = Decoder is null ? 4 : 8,
            CrossSeconds = 2,
            ShortestBreakSeconds = 1.5,
            LongestBreakSeconds = 2,
        };
        var rule = Decoder is null ? null : visit.Rule(Decoder.Rule);
        RunHeader header = new()
        {
            EngineVersion = RunEngine.Version,
            RunId = Guid.NewGuid(),
            SessionId = session,
            ParticipantId = id,
            ParticipantCode = code,
            StartedAt = portal.Get<TimeProvider>().GetUtcNow().AddDays(-visit.DaysAgo).AddMinutes(8 * day.Take),
            Activity = Decoder is null ? ActivityKinds.Calibration : ActivityKinds.Online,
            Settings = StoredJson.ToElement(settings),
            Seed = (1000 * seed) + (10 * day.Day) + day.Take,
            Sharing = Sharing.Full,
            Source = "simulator",
            Simulated = true,
            Eeg = new(day.SampleRateHz, person.Channels),
            DecoderId = Decoder?.Id,
            Classes = Decoder?.Classes ?? [],
            Rule = rule is null ? null : StoredJson.ToElement(rule),
        };

        var leadIn = new float[StepClock.Samples(10, day.SampleRateHz) * person.Channels.Count];
        person.Generate(leadIn);
        using var writer = RunWriter.Create(path, header, Decoder?.ToJson(), leadIn);
        RunEngine engine = new(new(person.Channels, day.SampleRateHz), Decoder, rule, new CuedTrials(settings, day.SampleRateHz, header.Seed), new Sink(writer));
        engine.Prime(leadIn);
        var (muscle, random) = (person.Channels.ToList().FindIndex(channel => channel.Name == visit.MuscleUnder), new Random(header.Seed));
        while (!engine.Finished)
        {
            var block = new float[engine.SamplesToStepEnd * person.Channels.Count];
            person.Intent = engine.Goal;
            person.Generate(block);
            for (var at = muscle; at >= 0 && at < block.Length && engine.Goal == Intent.Left; at += person.Channels.Count)
            {
                block[at] += 16 * (random.NextSingle() - 0.5f);
            }

            writer.AppendSamples(block);
            engine.Push(block);
        }

        writer.Finish(Endings.Finished);
    }

    private sealed class Sink(RunWriter writer) : IRunSink
    {
        public void Step(StepState state, ReadOnlySpan<float> probabilities) => writer.AppendStep(state, probabilities);

        public void Log(LogEntry entry) => writer.Append(entry);
    }
}

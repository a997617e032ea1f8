using BciPortal.Agent;
using BciPortal.Data;
using BciPortal.Decoding;
using BciPortal.Formats;
using BciPortal.Signals;
using BciPortal.Sources;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server.Tests;

public sealed class StarterJobTests
{
    [Theory]
    [InlineData(Database.Sqlite, Intent.Feet)]
    [InlineData(Database.PostgreSql, Intent.Right)]
    public async Task AStarterLearnsOnlyFromThoseWhoConsentAndServesSomeoneElse(Database database, string second)
    {
        await using var portal = await SyncTests.StartAsync(database);
        await using var laptop = await TestLaptop.EnrolAsync(portal);
        string[] pair = [Intent.Left, second];
        var shelves = Enumerable.Range(1, 4).Select(_ => laptop.AddParticipant()).ToList();
        var recordings = shelves.Select((shelf, person) => Record(shelf, person + 1, pair)).ToList();
        await laptop.SettleAsync();
        var (consenting, newcomer) = (shelves[..3].ConvertAll(shelf => shelf.Participant.Id), shelves[3].Participant.Id);
        await SetConsentAsync(portal, consenting, DateTimeOffset.UnixEpoch);

        await using var db = portal.Host.Data.Open(Access.Of(await portal.PersonAsync(Roles.Expert)));
        await Starters.AskAsync(db, pair);
        await portal.FinishWorkAsync(StarterJob.Name);

        var learnt = await portal.QueryAsync(all => all.Set<LearntStarter>().SingleAsync());
        Assert.Equal(consenting.Order(), (await portal.QueryAsync(all => all.Set<StarterSource>().Select(source => source.ParticipantId).ToListAsync())).Order());
        Assert.Equal((3, true, second == Intent.Right), (learnt.People, learnt.Simulated, learnt.BuiltInAccuracy is not null));
        Assert.Empty(await Starters.OfferedToAsync(db, consenting[0]));
        Assert.Equal([learnt.DecoderId], await Starters.OfferedToAsync(db, newcomer));

        Assert.Null(await Prescriber.PushDecoderAsync(db, newcomer, null, learnt.DecoderId, null, null));
        await laptop.SettleAsync();
        var unseen = Evaluation.Of(shelves[3].Decoders.Find(learnt.DecoderId)!, [recordings[3]]);
        Assert.Empty(unseen.Warnings);
        Assert.True(unseen.Accuracy > unseen.ChanceLevel, $"{unseen.Accuracy} of {unseen.Trials} simulated trials");

        await SetConsentAsync(portal, consenting[..1], null);
        Assert.Empty(await Starters.OfferedToAsync(db, newcomer));
    }

    private static Task<int> SetConsentAsync(TestPortal portal, List<Guid> ids, DateTimeOffset? at) =>
        portal.QueryAsync(db => db.Participants.Where(one => ids.Contains(one.Id)).ExecuteUpdateAsync(one => one.SetProperty(row => row.StarterConsentAt, at)));

    private static Recording Record(Shelf shelf, int person, string[] pair)
    {
        var recording = new SimulatedParticipant(new() { Seed = person, Skill = 1 }).RecordCalibration(pair, 12);
        var header = HomeRuns.HeaderFor(shelf, person) with { Activity = "calibration", Eeg = new(recording.SampleRateHz, recording.Channels) };
        var folder = shelf.Runs.NewFolder(header.RunId);
        using (var writer = RunWriter.Create(folder, header, null, []))
        {
            writer.AppendSamples(recording.Samples.Span);
            foreach (var trial in recording.Events.Where(trial => pair.Contains(trial.Label)))
            {
                var (start, length) = ((long)(trial.Onset * recording.SampleRateHz), (long)(trial.Duration * recording.SampleRateHz));
                writer.Append(new(start, LogKinds.Cue) { Class = trial.Label });
                writer.Append(new(start, LogKinds.Feedback) { Class = trial.Label, Length = length });
                writer.Append(new(start + length, LogKinds.Outcome) { Class = trial.Label, Outcome = Outcomes.Recorded });
            }

            writer.Finish(Endings.Finished);
        }

        shelf.Runs.Close(header.RunId);
        return RunFolder.Open(folder).Load();
    }
}

using BciPortal.Activities;
using BciPortal.Data;
using BciPortal.Signals;
using Microsoft.EntityFrameworkCore;

namespace BciPortal.Server;

/// <summary>A study as its form holds it. A fault is the key of its text.</summary>
internal sealed class StudyDraft
{
    public const int MostWeeks = 520;

    public Guid Id { get; init; } = Guid.CreateVersion7();

    public string Name { get; set; } = "";

    public Guid TeamId { get; set; }

    /// <summary>One name on each line.</summary>
    public string Sites { get; set; } = "";

    public int SessionsPerWeek { get; set; } = 2;

    public int Weeks { get; set; } = 12;

    public Prescription Template { get; set; } = new();

    /// <summary>Whether those who have already joined get the template too. They always get a change of the lock.</summary>
    public bool PushTemplate { get; set; }

    public static StudyDraft Of(Study study) => new()
    {
        Id = study.Id,
        Name = study.Name,
        TeamId = study.TeamId,
        Sites = string.Join('\n', study.Sites.Select(site => site.Name).Order(StringComparer.Ordinal)),
        SessionsPerWeek = study.SessionsPerWeek,
        Weeks = study.Weeks,
        Template = TemplateOf(study),
    };

    /// <summary>Enters a participant in a study and prescribes its template, or takes them out.</summary>
    /// <returns>False if participant, study or site is gone, or someone pushed at the same moment.</returns>
    public static async Task<bool> JoinAsync(PortalDb db, Guid participantId, Guid? studyId, Guid? siteId)
    {
        var participant = await db.Participants.SingleOrDefaultAsync(participant => participant.Id == participantId);
        var study = await db.Studies.Include(study => study.Sites).SingleOrDefaultAsync(study => study.Id == studyId);
        if (participant is null || study?.Id != studyId || (siteId is not null && study?.Sites.Exists(site => site.Id == siteId) != true))
        {
            return false;
        }

        if (study is not null && participant.StudyId != studyId)
        {
            await PrescribeAsync(db, participantId, study, template: true);
        }

        if ((participant.StudyId, participant.SiteId) != (studyId, siteId))
        {
            (participant.StudyId, participant.SiteId) = (studyId, siteId);
            db.Audit(study is null ? "study-left" : "study-joined", participantId, study?.Name);
            db.AddWork(WorkKinds.ParticipantChanged, participantId.ToString(), participantId);
        }

        return await db.TrySaveAsync();
    }

    /// <summary>Saves it for someone of the study's own team. Its lock then reaches every participant, of whichever team.</summary>
    public async Task<string?> SaveAsync(PortalData data, Guid? personId)
    {
        await using var db = data.Open(new(personId, SeesAll: true));
        var study = await db.Studies.Include(study => study.Sites).SingleOrDefaultAsync(study => study.Id == Id);
        var (name, teamId) = (Names.Tidy(Name), study?.TeamId ?? TeamId);
        var sites = Sites.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(Names.Tidy).Distinct().ToList();
        var dropped = study?.Sites.Where(site => !sites.Contains(site.Name)).ToList() ?? [];
        var members = await db.Participants.Where(participant => participant.StudyId == Id).ToListAsync();
        var fault = !await db.TeamMembers.AnyAsync(member => member.PersonId == personId && member.TeamId == teamId) ? "study.not-yours"
            : name is null || sites.Contains(null) ? "account.name-missing"
            : await db.Studies.AnyAsync(other => other.Name == name && other.Id != Id) ? "admin.name-taken"
            : SessionsPerWeek is < 1 or > ParticipantDetails.MostSessionsPerWeek || Weeks is < 1 or > MostWeeks ? "admin.out-of-range"
            : PrescriptionFields.Numbers.Any(field => !field.Allows(field.Get(Template))) || !Template.Paradigm.IsUsable() ? "admin.out-of-range"
            : dropped.Exists(site => members.Exists(member => member.SiteId == site.Id)) ? "study.site-in-use"
            : null;
        if (fault is not null)
        {
            return fault;
        }

        study ??= db.Studies.Add(new() { Id = Id, Name = name!, TeamId = teamId }).Entity;
        var lockChanged = study.LockAdaptation != Template.LockAdaptation;
        (study.Name, study.SessionsPerWeek, study.Weeks) = (name!, SessionsPerWeek, Weeks);
        (study.TemplateJson, study.LockAdaptation) = (StoredJson.Write(Template), Template.LockAdaptation);
        db.Sites.RemoveRange(dropped);
        db.Sites.AddRange([.. sites.Except(study.Sites.Select(site => site.Name)).Select(site => new Site { StudyId = Id, Name = site! })]);
        foreach (var member in members)
        {
            db.AddWork(WorkKinds.ParticipantChanged, member.Id.ToString(), member.Id);
            if (PushTemplate || lockChanged)
            {
                await PrescribeAsync(db, member.Id, study, PushTemplate);
            }
        }

        db.Audit("study-saved", detail: name);
        return await db.TrySaveAsync() ? null : "admin.changed-meanwhile";
    }

    private static Prescription TemplateOf(Study study) => StoredJson.Read<Prescription>(study.TemplateJson) with { LockAdaptation = study.LockAdaptation };

    // What an expert chose for this one person stays: decoder, rule, stage, note, and leave to drive.
    private static async Task PrescribeAsync(PortalDb db, Guid participantId, Study study, bool template)
    {
        var parent = await PrescriptionPush.NewestAsync(db, participantId);
        var own = Prescriber.BodyOf(parent);
        var next = template
            ? TemplateOf(study) with { DecoderId = own.DecoderId, Rule = own.Rule, Stage = own.Stage, Note = own.Note, OpenDriving = own.OpenDriving }
            : own with { LockAdaptation = study.LockAdaptation };
        if (StoredJson.Write(next) != StoredJson.Write(own))
        {
            await PrescriptionPush.AddAsync(db, participantId, parent, next, study.Name);
        }
    }
}

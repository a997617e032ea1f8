using BciPortal.Contracts;
using BciPortal.Ui;

namespace BciPortal.Agent.Tests;

public sealed class AudienceTests
{
    private static readonly Scene Here = new(Guid.NewGuid(), Guid.NewGuid(), new());
    private static readonly Guest Expert = new(Guid.NewGuid(), Guid.NewGuid(), "Expert", IsCaregiver: false);
    private static readonly Guest Caregiver = new(Guid.NewGuid(), Guid.NewGuid(), "Caregiver", IsCaregiver: true);

    private readonly List<string> _audit = [];
    private readonly Audience _audience;

    public AudienceTests()
    {
        _audience = new((_, change) => _audit.Add(change.Action));
        _audience.Settle(Here, 0);
    }

    private LiveStatus Status => _audience.StatusOf(Here.ParticipantId);

    [Fact]
    public void NoCommandCountsBeforeConsentOrAfterTheTapThatEndsIt()
    {
        Ask(Expert);
        var before = Hear(Expert, LiveSignals.Act, 0);
        _audience.Decide(Expert, allowed: true, 0);
        var during = Hear(Expert, LiveSignals.Act, 0);
        _audience.EndControl();

        Assert.Equal((false, true, false), (before, during, Hear(Expert, LiveSignals.Act, 0)));
        Assert.Equal([ControlEvent.Granted, ControlEvent.Ended], _audit);
    }

    [Fact]
    public void TheLeaseRunsTenSecondsFromTheFrameThatRenewedIt()
    {
        Grant(Expert);

        // Renewals that were held up on the way keep the guest watching, and no more.
        Hear(Expert, LiveSignals.Here, now: 9000, stamp: 2000);
        _audience.Settle(Here, 11_999);
        Assert.Equal(Expert, Status.InControl);
        _audience.Settle(Here, 12_000);
        Hear(Expert, LiveSignals.Here, 12_000);

        Assert.Equal((null, ControlEvent.Lapsed), (Status.InControl, Status.Notices[Expert.Id]));
    }

    [Theory]
    [InlineData(3000, true)]
    [InlineData(2999, false)]
    [InlineData(8001, false)]
    public void ACommandThatWasHeldUpIsDropped(long stamp, bool done)
    {
        Grant(Expert);

        Assert.Equal(done, Hear(Expert, LiveSignals.Act, now: 8000, stamp));
    }

    [Fact]
    public void OnlyOneGuestHasControl()
    {
        Grant(Expert);

        Grant(Caregiver);

        Assert.Equal((Expert, "busy"), (Status.InControl, Status.Notices[Caregiver.Id]));
        Assert.False(Hear(Caregiver, LiveSignals.Act, 0));
    }

    [Fact]
    public void OnlyACaregiverGetsControlBackUnaskedAndOnlyUntilItIsEndedAtHome()
    {
        Grant(Expert);
        _audience.LinkDropped();
        Ask(Expert);
        Assert.Null(Status.InControl);
        _audience.Decide(Expert, allowed: false, 0);

        Grant(Caregiver);
        _audience.LinkDropped();
        Ask(Caregiver);
        Assert.Equal(Caregiver, Status.InControl);

        _audience.EndControl();
        Ask(Caregiver);
        Assert.Equal((null, Caregiver), (Status.InControl, Status.Asking));
    }

    [Fact]
    public void RefusingToBeWatchedEndsControlAndCannotBeAskedAround()
    {
        Grant(Caregiver);

        _audience.Settle(Here with { Choices = new(Watching: false) }, 1);
        Ask(Caregiver);

        Assert.Equal((Sight.Refused, null, null), (Status.Sight, Status.InControl, Status.Asking));
    }

    [Fact]
    public void TheNextParticipantInheritsNeitherControlNorTheCall()
    {
        Grant(Expert);
        _audience.Hear(new(Here.ParticipantId, Expert, LiveSignals.Call, 0, """{"urls":[]}"""), 0);
        Assert.NotNull(_audience.Call);
        Scene next = new(Guid.NewGuid(), Guid.NewGuid(), new());

        _audience.Settle(next, 1);

        Assert.Equal((Sight.Away, null), (Status.Sight, _audience.Call));
        Assert.False(_audience.Hear(new(next.ParticipantId, Expert, LiveSignals.Act, 1), 1));
        Assert.Empty(_audience.StatusOf(next.ParticipantId).Guests);
    }

    private bool Hear(Guest guest, string kind, long now, long? stamp = null) => _audience.Hear(new(Here.ParticipantId, guest, kind, stamp ?? now), now);

    private void Ask(Guest guest)
    {
        Hear(guest, LiveSignals.Here, 0);
        Hear(guest, LiveSignals.AskControl, 0);
    }

    private void Grant(Guest guest)
    {
        Ask(guest);
        _audience.Decide(guest, allowed: true, 0);
    }
}

// The session lives in the agent, so a page that has lost it needs only to load again once it answers.
const notice = document.getElementById('components-reconnect-modal');
const lost = () => notice.classList.length > 0 && !notice.classList.contains('components-reconnect-hide');

setInterval(async () => {
  if (lost() && (await fetch('health').catch(() => null))?.ok && lost()) location.reload();
}, 2000);

// The session lives in the agent, so a page that has lost it needs only to load again once it answers.
const notice = document.getElementById('components-reconnect-modal');
const lost = () => notice.classList.length > 0 && !notice.classList.contains('components-reconnect-hide');

setInterval(async () => {
  if (lost() && (await fetch('health').catch(() => null))?.ok && lost()) location.reload();
}, 2000);

// Not every desktop lets the agent keep the screen on, but each lets a page. The browser lets go while the page is hidden.
let awake = null;
setInterval(async () => {
  if (!document.querySelector('[data-screen="run"]')) await awake?.release();
  else if (awake?.released !== false) awake = await navigator.wakeLock?.request().catch(() => null);
}, 5000);

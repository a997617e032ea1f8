// What the portal's live page needs in the browser: the session's own elements, and a sign of life.
import '../session/session.js';

// The server keeps a page for minutes after its browser has gone, so a lease is renewed only once this has answered.
export const alive = () => true;

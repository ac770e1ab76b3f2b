/** The tag in `index.html`, with or without its quotes, which some hosts remove. */
const OWN_TAG = /<meta name="?application-name"? content="?Bitlens\b/;
const TOO_MANY_REQUESTS = 429;

/** Whether the answer to a request for the app's page shows that something else is there now. Leaves the body unread. */
export async function isAnotherSite(response: Response): Promise<boolean> {
  // This is how a proxy says that the host is down or busy.
  if (response.status >= 500 || response.status === TOO_MANY_REQUESTS) return false;
  if (!response.ok || !response.headers.get('Content-Type')?.includes('text/html')) return true;
  try {
    return !OWN_TAG.test(await response.clone().text());
  } catch {
    return false; // The connection broke.
  }
}

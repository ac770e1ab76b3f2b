/** The screen and its settings live in the URL's fragment, which is never sent to a server. Treat values as junk. */

export function readUrl(): URLSearchParams {
  return new URLSearchParams(globalThis.location?.hash.slice(1));
}

/** Edits some parameters and leaves those of other features alone. Prefix a screen's own with its id. */
export function editUrl(
  edit: (parameters: URLSearchParams) => void,
  mode: 'replace' | 'push' = 'replace',
): void {
  const parameters = readUrl();
  edit(parameters);
  try {
    history[mode === 'push' ? 'pushState' : 'replaceState'](null, '', `#${parameters}`);
  } catch {
    // Browsers limit how often the URL may change. The next edit catches up.
  }
}

/** Calls back when the user goes back or forward, or edits the URL. */
export function onUrlChange(listener: (parameters: URLSearchParams) => void): void {
  globalThis.addEventListener?.('hashchange', () => listener(readUrl()));
}

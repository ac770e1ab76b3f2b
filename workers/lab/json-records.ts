/** Cuts JSON into compact records. It works on the text, so numbers, escapes and the order of keys stay as written. */

const TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[[\]{},:]|[^\s"[\]{},:]+/g;

interface Container {
  isArray: boolean;
  /** Where it, and the member being read, start in the compact text. */
  start: number;
  memberStart: number;
  end?: number;
  members: [number, number][];
  /** It lies in an array, so it is a record or part of one. */
  isInArray: boolean;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/**
 * The values of a stream of several. Of one value: the elements of the array that is most of it, or else its members.
 * A record that the end of the text cuts is left out. Undefined if the text is not JSON.
 */
export function splitJson(text: string): { records: string[]; isStream: boolean } | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  let compact = '';
  const open: Container[] = [];
  const roots: Container[] = [];
  const arrays: Container[] = [];
  for (const [token] of text.matchAll(TOKEN)) {
    const parent = open.at(-1);
    const at = compact.length;
    compact += token;
    if (token === '[' || token === '{') {
      const isInArray = !!parent && (parent.isArray || parent.isInArray);
      const container = { isArray: token === '[', start: at, memberStart: at + 1, members: [], isInArray };
      open.push(container);
      if (!parent) roots.push(container);
      if (container.isArray && !isInArray) arrays.push(container);
    } else if (!parent) {
      if (token !== ',') return undefined;
    } else if (token.length === 1 && ',:]}'.includes(token)) {
      if (token !== ':' && at > parent.memberStart) parent.members.push([parent.memberStart, at]);
      parent.memberStart = at + 1;
      if (token === ']' || token === '}') open.pop()!.end = at + 1;
    }
  }
  const isStream = roots.length > 1;
  const holder =
    arrays.find(({ start, end = compact.length }) => end - start > compact.length / 2) ?? roots[0];
  const spans = isStream
    ? roots.filter(({ end }) => end).map(({ start, end }) => [start, end])
    : holder.members;
  const records = spans.map(([start, end]) => compact.slice(start, end));
  return records.every(isJson) ? { records, isStream } : undefined;
}

import type { FormatDescriptor } from '../../codecs/core/format.ts';

/** Most file systems allow 255; the rest is room for " (2)" and a browser's temporary suffix. */
const LONGEST_NAME_BYTES = 230;
const KEPT_END_CHARACTERS = 16;

type Extensions = Pick<FormatDescriptor, 'id' | 'extensions'>;

export function compressedName(name: string, { id, extensions }: Extensions): string {
  return safeFileName(safeFileName(name) + (Object.keys(extensions)[0] ?? `.${id}`));
}

/** `a.tar.zst` gives `a.tar`. A name without one of the format's extensions gains `.out`. */
export function decompressedName(name: string, { extensions }: Extensions): string {
  const safe = safeFileName(name);
  const [extension] = Object.keys(extensions)
    .filter((each) => safe.length > each.length && safe.toLowerCase().endsWith(each.toLowerCase()))
    .sort((first, second) => second.length - first.length);
  return safeFileName(extension ? safe.slice(0, -extension.length) + extensions[extension] : `${safe}.out`);
}

/** Drops folders, and replaces what file systems refuse and what could disguise an extension. */
export function safeFileName(name: string): string {
  const safe = (name.split(/[/\\]/).findLast(Boolean) ?? '')
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}<>:"|?*]/gu, '_')
    .replace(/[. ]+$/, '')
    .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '_$1');
  const characters = Array.from(safe);
  const end = characters.splice(-KEPT_END_CHARACTERS).join('');
  characters.splice(LONGEST_NAME_BYTES);
  while (new TextEncoder().encode(characters.join('') + end).length > LONGEST_NAME_BYTES) characters.pop();
  return characters.join('') + end || 'file';
}

/** Adds a mark before the extensions: `a.tar.zst` gives `a (2).tar.zst`. */
export function markName(name: string, mark: string): string {
  const dot = name.indexOf('.', 1);
  return dot < 0 ? `${name} (${mark})` : `${name.slice(0, dot)} (${mark})${name.slice(dot)}`;
}

/** Names that differ even on a file system that ignores case. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let unique = name;
    for (let copy = 2; taken.has(unique.toLowerCase()); copy++) unique = markName(name, String(copy));
    taken.add(unique.toLowerCase());
    return unique;
  });
}

/** What the user should know that is no fault. Programs go by a notice's fields; its message is for people. */

/** A new kind needs a line here and a row in docs/api.md. */
export type NoticeKind =
  | 'trailing-bytes'
  | 'joined-streams'
  | 'lost-data'
  | 'has-checksum'
  | 'no-checksum'
  | 'no-end-mark'
  | 'large-window'
  | 'early-version'
  | 'maybe-incomplete'
  | 'unverified'
  | 'size-mismatch'
  | 'variant'
  | 'reshaped'
  | 'not-compressed'
  | 'unknown-option'
  | 'lenient'
  | 'compatibility';

export interface Notice {
  kind: NoticeKind;
  message: string;
  /** The bits of the input that were passed over, end excluded. */
  startBit?: number;
  endBit?: number;
  /** Where another stream starts, in or after those bits. */
  nextStreamBit?: number;
  /** How many bytes of output come before a gap. */
  outputOffset?: number;
  /** The name of an unknown option. */
  option?: string;
  /** A bit of the field that breaks a rule. */
  fieldBit?: number;
}

export interface NoticeStep {
  kind: 'notice';
  notice: Notice;
}

export type NoticeListener = (message: string, notice: Notice) => void;

/** These say what a frame has, and not that anything is amiss. Only a caller that sets `reportChecksums` gets them. */
export const TRAIT_KINDS: readonly NoticeKind[] = [
  'has-checksum',
  'no-checksum',
  'no-end-mark',
  'large-window',
  'early-version',
];

const MOST_NOTICES_SHOWN = 20;

/** The step for a coder to yield. */
export function notice(
  kind: NoticeKind,
  message: string,
  fields?: Omit<Notice, 'kind' | 'message'>,
): NoticeStep {
  return { kind: 'notice', notice: { kind, message, ...fields } };
}

/**
 * For what is decoded although the format's specification or its reference tool is against it. The message names the
 * rule and who may refuse the file. It has no position, so that `keepNotice` keeps one for a file of many frames.
 */
export function tolerate(message: string, fieldBit: number): NoticeStep {
  return notice('lenient', message, { fieldBit });
}

/** For each frame of a format whose checksum is optional. Only a caller that sets `reportChecksums` is told. */
export function* reportCheck(
  settings: { reportChecksums?: boolean },
  hasChecksum: boolean,
): Generator<NoticeStep> {
  if (!settings.reportChecksums) return;
  yield hasChecksum
    ? notice('has-checksum', 'A frame has a checksum.')
    : notice('no-checksum', 'A frame has no checksum.');
}

/** Adds to a short list without repeats. The first of a kind always gets in, since a job's status may hang on it. */
export function keepNotice(kept: Notice[], next: Notice): Notice[] {
  const hasRoom = kept.length < MOST_NOTICES_SHOWN || kept.every(({ kind }) => kind !== next.kind);
  if (hasRoom && kept.every(({ message }) => message !== next.message)) kept.push(next);
  return kept;
}

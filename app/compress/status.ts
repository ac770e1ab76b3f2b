/** What a job has established about its output, in words that claim no more than that. */
import { TRAIT_KINDS, type Notice } from '../../codecs/core/notices.ts';
import { hasGaps, hasNotice, hasOnlyTrailingBytes } from './caveats.ts';
import type { Job } from './job.ts';

export interface Status {
  label: string;
  tone: 'success' | 'warning' | 'danger' | 'neutral';
  detail?: string;
}

/** The status and the command stand for traits, so those are not shown on their own. */
export function shownNotices({ result }: Job): Notice[] {
  return result?.notices.filter(({ kind }) => !TRAIT_KINDS.includes(kind)) ?? [];
}

/** For a job that has decoded to the end. `damage` is what the archive around the file says is wrong with it. */
export function decodedStatus(job: Job, damage?: string): Status {
  const notices = shownNotices(job);
  const detail = job.error?.message ?? notices.map(({ message }) => message).join(' ');
  const warning = (label: string): Status => ({ label, tone: 'warning', detail });
  if (damage) return { label: 'Damaged', tone: 'danger', detail: damage };
  if (hasGaps(job)) return warning('Recovered, with gaps');
  if (notices.some(({ kind, nextStreamBit }) => kind === 'trailing-bytes' && nextStreamBit !== undefined)) {
    return warning('Stopped before another stream');
  }
  if (hasNotice(job, 'maybe-incomplete')) return warning('May be incomplete');

  const evidence = evidenceOf(job);
  const remarks = [
    hasNotice(job, 'joined-streams') && 'streams joined',
    (hasOnlyTrailingBytes(job) || hasNotice(job, 'trailing-bytes')) && 'extra bytes',
  ].filter(Boolean);
  const remark = remarks.join(' and ') || (notices.length > 0 && 'a notice');
  // A decoder that refuses extra bytes has not looked for a stream in them.
  const head = evidence.isComplete && !hasOnlyTrailingBytes(job) ? 'Complete' : 'Decoded';
  return {
    label: remark ? `${head}, with ${remark}; ${evidence.words}` : `${head}, ${evidence.words}`,
    tone: remark ? 'warning' : evidence.tone,
    detail: `${evidence.detail} ${detail}`.trim(),
  };
}

interface Evidence extends Omit<Status, 'label'> {
  isComplete: boolean;
  words: string;
}

function evidenceOf(job: Job): Evidence {
  const { format, options } = job.plan;
  if (format.hidesCuts === 'anywhere' && options.size === undefined) {
    const detail = `${format.name} has no end mark, size or checksum, so a file that was cut short decodes without a fault.`;
    return { isComplete: false, words: 'but this format cannot show a cut', tone: 'neutral', detail };
  }
  const hasChecksum = format.checksum === 'always' || hasNotice(job, 'has-checksum');
  if ((hasChecksum && options.checksum === false) || hasNotice(job, 'unverified')) {
    const detail = 'The file has a checksum that was not compared, so the content may be wrong.';
    return { isComplete: false, words: 'checksum not verified', tone: 'warning', detail };
  }
  const [words, tone, detail] = checksumEvidence(job, hasChecksum);
  if (format.hidesCuts === 'between-blocks' || hasNotice(job, 'no-end-mark')) {
    const caveat = 'There is no end mark, so a cut exactly between two blocks would not show.';
    return { isComplete: true, words: `${words}, no end mark`, tone, detail: `${detail} ${caveat}` };
  }
  return { isComplete: true, words: hasChecksum ? words : `ended properly, ${words}`, tone, detail };
}

function checksumEvidence(job: Job, hasChecksum: boolean): [words: string, Status['tone'], detail: string] {
  const lacksChecksum = hasNotice(job, 'no-checksum');
  if (hasChecksum && lacksChecksum) {
    return [
      'checksum verified in part',
      'neutral',
      'Some frames have a checksum, which matches, and others have none.',
    ];
  }
  if (hasChecksum) return ['checksum verified', 'success', 'The content matches the checksum in the file.'];
  return [
    'no checksum',
    'neutral',
    'The data is well formed, but without a checksum a changed byte can go unnoticed.',
  ];
}

/**
 * Holds our verdicts against another decoder's. Where both accept a file the bytes must be equal, and where either hits
 * the output limit, their start. If only we accept it, we must say why in a notice. Any other difference must be a
 * known one.
 */
import { KNOWN_DIFFERENCES } from './known-differences.ts';
import { hitLimit, leniencies, outputsAgree } from './outcome.ts';

/** Returns the name under which the case is counted, or throws. */
export function judge(set, oracle, { bytes, options, outcome: ours }, theirs) {
  const refuses = (outcome) => Boolean(outcome.error) && !hitLimit(outcome);
  if (refuses(ours) && refuses(theirs)) return 'both refuse';
  const isLimited = hitLimit(ours) || hitLimit(theirs);
  const isSame = outputsAgree(ours, theirs);
  if (isSame && isLimited) return 'same up to a limit';
  if (isSame && !ours.error && !theirs.error) return 'both accept';
  if (isSame && !ours.error && leniencies(ours).length > 0) return 'only we accept, with a notice';

  const difference = {
    bytes,
    options,
    ours: ours.error?.reason ?? '',
    theirs: theirs.error?.reason ?? '',
    ourOutput: ours.output,
    theirOutput: theirs.output,
    notices: ours.notices,
    faultByte: Math.floor(ours.error?.bitOffset / 8),
  };
  // Nothing excuses different bytes.
  const known =
    isSame &&
    KNOWN_DIFFERENCES.find(
      ({ between, holds }) => between.includes(`${set}/${oracle.name}`) && holds(difference),
    );
  if (known) return `known: ${known.name}`;
  const verdicts = `we ${difference.ours ? `say "${difference.ours}"` : 'accept it'}, and ${oracle.name} ${difference.theirs ? `says "${difference.theirs}"` : 'accepts it'}`;
  throw new Error(`${isSame ? 'The verdicts differ' : 'The bytes differ'}: ${verdicts}`);
}

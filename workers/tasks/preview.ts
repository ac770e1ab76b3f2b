/** The work behind a preview. */
export { findLines } from '../reading/text-lines.ts';

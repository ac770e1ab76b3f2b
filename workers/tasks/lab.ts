export { studyBiasedBits } from '../lab/biased-bits.ts';
export { studyDictionary } from '../lab/dictionaries.ts';
export { studyEntropy } from '../lab/entropy.ts';
export { studyNumbers } from '../lab/numbers.ts';
export { applyPatch, makePatches } from '../lab/patches.ts';
export { sampleRecords, sampleRevision, sampleText } from '../lab/samples.ts';
export { studyTinyInputs } from '../lab/tiny-inputs.ts';

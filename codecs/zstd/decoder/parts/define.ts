import { citeRfc, partDefiners } from '../../../core/part-types.ts';

export const { part, field } = partDefiners(citeRfc(8878));

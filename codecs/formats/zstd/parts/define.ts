import { citeRfc, partDefiners } from '../../../structure/part-types.ts';

export const { part, field } = partDefiners(citeRfc(8878));

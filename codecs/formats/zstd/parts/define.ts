import { citeRfc, partDefiners } from '../../../structure/part-types.ts';

export const { part, field, magic } = partDefiners(citeRfc(8878));

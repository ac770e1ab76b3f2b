/** A block's symbols once the kernel has read them. Their places in the file follow from their code lengths. */
import type { BlockTrace } from '../../../structure/trace.ts';
import { GROUP_SYMBOLS, RUN_B } from '../kernels/layout.ts';
import * as parts from '../parts.ts';
import type { BlockHeader, CodeTable } from './block-header.ts';

export function tableOfSymbol({ tables, selectors }: BlockHeader, index: number): CodeTable {
  return tables[selectors[Math.floor(index / GROUP_SYMBOLS)]];
}

export function bitOfSymbol(header: BlockHeader, symbols: Uint16Array, index: number): number {
  let bit = header.endBit;
  for (let earlier = 0; earlier < index; earlier++)
    bit += tableOfSymbol(header, earlier).lengths[symbols[earlier]];
  return bit;
}

export function describeSymbols(trace: BlockTrace, header: BlockHeader, symbols: Uint16Array): void {
  let bit = header.endBit;
  trace.open(parts.SYMBOLS, { value: symbols.length });
  for (let first = 0, group = 0; first < symbols.length; first += GROUP_SYMBOLS, group++) {
    const { lengths, handle } = tableOfSymbol(header, first);
    trace.open(parts.GROUP, { label: `Group ${group}`, value: `table ${header.selectors[group]}` });
    for (let index = first; index < Math.min(first + GROUP_SYMBOLS, symbols.length); index++) {
      const symbol = symbols[index];
      const type =
        symbol <= RUN_B
          ? parts.RUN_DIGIT
          : symbol === header.endSymbol
            ? parts.END_OF_BLOCK
            : parts.LIST_PLACE;
      trace.field(type, bit, (bit += lengths[symbol]), symbol, handle + symbol);
    }
    trace.close();
  }
  trace.close();
}

import { expect, it } from 'vitest';
import { SINGLE_LEVEL } from '../core/levels.ts';
import { expectSoundInspection } from '../testing/inspection.ts';

const TOKEN = { kind: 'token', label: 'Token', note: '', bits: 'literal' };
const MATCH = { ...TOKEN, bits: 'offset' };

/** A toy format: a zero byte repeats the byte before it, and any other is a literal. */
function* decode(input, _, trace) {
  const data = input.take(input.available);
  trace.tokens({
    type: TOKEN,
    style: 'compressed',
    variant: 'toy',
    startBit: 0,
    describe(block) {
      const handle = block.table({ type: 'list', title: 'Bytes' });
      data.forEach((byte, index) => {
        block.openSequence();
        if (byte > 0) return block.literals(TOKEN, index * 8, index * 8 + 8, 1, byte, handle + byte);
        block.field(MATCH, index * 8, index * 8 + 8);
        block.closeSequence(1, 1);
      });
    },
  });
  yield data.map((byte, index) => byte || data[index - 1]);
}

it('cuts a long run of tokens into stretches, also in the middle of its literals', async () => {
  const toy = { name: 'toy', options: [], levels: SINGLE_LEVEL, loadDecoder: async () => decode };
  const data = new Uint8Array(400_500).map((_, index) => (index % 300 === 299 ? 0 : 7));
  const { inspector } = await expectSoundInspection(toy, data);
  expect(inspector.outline.blocks.map(({ info }) => info.outputEnd)).toEqual([400_000, 400_500]);
  const detail = inspector.detail(1);
  expect(detail.sequence(0)).toEqual({ literalLength: 199, matchLength: 1, offset: 1 });
  expect([...detail.usesOfTable([...detail.tables.keys()][0])]).toEqual([[7, 498]]);
});

import { expect, test } from 'vitest';
import { layOutTiles, moveView, WHOLE_MAP } from './map-layout.ts';

const blocks = [0, 8, 24, 32].map((startBit, index) => ({
  startBit,
  endBit: [8, 24, 32, 832][index],
  outputStart: 4 * index,
  outputEnd: 4 * index + 4,
}));

test('narrow blocks share a tile, with their joint ratio, and a wide one keeps its own', () => {
  expect(layOutTiles(blocks, 'compressed', { start: 0, end: 832 }, 100)).toEqual([
    { start: 0, end: 32, first: 0, last: 2, chief: 1, ratio: 3 },
    { start: 32, end: 832, first: 3, last: 3, chief: 3, ratio: 0.04 },
  ]);
});

test('only blocks in view are laid out', () => {
  expect(layOutTiles(blocks, 'decoded', { start: 4, end: 9 }, 1).map(({ first }) => first)).toEqual([1, 2]);
});

test('zooming keeps its anchor in place and stays within the file', () => {
  const view = moveView(WHOLE_MAP, { zoom: 4, anchor: 1 }, 0.01);
  expect(view).toEqual({ start: 0.75, end: 1 });
  expect(moveView(view, { shift: 5 }, 0.01)).toEqual(view);
  expect(moveView(view, { zoom: 0.1 }, 0.01)).toEqual(WHOLE_MAP);
});

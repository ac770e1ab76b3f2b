import { expect, it } from 'vitest';
import { fromEditable, toEditable } from './editable-text.ts';

it.each(['', 'a\nb\n', 'a\r\nb\r\n', 'a\rb', '\ufeffhé 😀\r\n'])(
  'changes only what is typed in %j',
  async (text) => {
    const editable = toEditable(Buffer.from(text));
    expect(editable.text).not.toContain('\r');
    const edited = await fromEditable(`${editable.text}!`, editable).arrayBuffer();
    expect(Buffer.from(edited)).toEqual(Buffer.from(`${text}!`));
  },
);

it('says when line ends cannot be kept', () => {
  expect(toEditable(Buffer.from('a\r\nb\n'))).toEqual({ text: 'a\nb\n', lineEnd: '\n', isMixed: true });
});

it('refuses what a text area would corrupt', () => {
  const others = [Buffer.from('café!', 'latin1'), Buffer.from('plain words', 'utf16le'), Buffer.from('a\0b')];
  expect(others.map(toEditable)).toEqual([undefined, undefined, undefined]);
});

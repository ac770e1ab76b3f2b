/** The dictionary from one clear to the next, as the inspector shows it. */
import { hexDigits, printable } from '../../core/byte-text.ts';
import { describeByte } from '../../core/units.ts';
import type { ListTable } from '../../structure/tables.ts';

const MOST_SHOWN_BYTES = 48;

export class DictionaryTable implements ListTable {
  readonly type = 'list';
  readonly title = 'Dictionary';
  readonly note =
    'Each code adds an entry: the string of the code before it, plus the first byte of its own.';
  readonly columns = ['Code', 'String', 'Length', 'Prefix code', 'Added byte', 'First output at'];
  readonly mode: string;
  private readonly firstEntry: number;
  private readonly prefixes: number[] = [];
  private readonly lastBytes: number[] = [];
  private readonly outputStarts: number[] = [];

  constructor(firstEntry: number, clearCount: number) {
    this.firstEntry = firstEntry;
    this.mode = clearCount === 0 ? 'from the start' : `after clear ${clearCount}`;
  }

  add(prefix: number, lastByte: number, outputStart: number): void {
    this.prefixes.push(prefix);
    this.lastBytes.push(lastByte);
    this.outputStarts.push(outputStart);
  }

  outputStartOf(index: number): number {
    return this.outputStarts[index];
  }

  readonly rowCount = (): number => this.prefixes.length;

  readonly row = (index: number): (string | number)[] => {
    const { firstEntry, prefixes, lastBytes } = this;
    const bytes: number[] = [];
    let code = firstEntry + index;
    for (; code >= firstEntry; code = prefixes[code - firstEntry]) bytes.push(lastBytes[code - firstEntry]);
    bytes.push(code);
    const text = bytes.reverse().slice(0, MOST_SHOWN_BYTES).map(showByte).join('');
    const shown = `"${text}"${bytes.length > MOST_SHOWN_BYTES ? '…' : ''}`;
    const addedByte = describeByte(lastBytes[index]);
    return [firstEntry + index, shown, bytes.length, prefixes[index], addedByte, this.outputStarts[index]];
  };
}

function showByte(byte: number): string {
  if (byte === 0x5c) return '\\\\';
  return printable(byte) ?? `\\x${hexDigits(byte)}`;
}

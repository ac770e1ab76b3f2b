type NumberArray = Float64Array | Int32Array | Uint32Array;

const FIRST_CAPACITY = 64;

/** A growing list of numbers. A block can have millions of fields, which would be too slow and large as objects. */
export class Column {
  length = 0;
  private values: NumberArray;
  private readonly ArrayType: new (length: number) => NumberArray;

  constructor(ArrayType: new (length: number) => NumberArray) {
    this.ArrayType = ArrayType;
    this.values = new ArrayType(FIRST_CAPACITY);
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const grown = new this.ArrayType(this.length * 2);
      grown.set(this.values);
      this.values = grown;
    }
    this.values[this.length++] = value;
  }

  get(index: number): number {
    return this.values[index];
  }

  set(index: number, value: number): void {
    this.values[index] = value;
  }

  /** For rising values: the last index whose value is at most `value`, or -1. */
  lastAtMost(value: number): number {
    return lastIndexAtMost(this.length, (index) => this.values[index], value);
  }
}

/** Binary search over `count` rising keys: the last index whose key is at most `value`, or -1. */
export function lastIndexAtMost(count: number, keyAt: (index: number) => number, value: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keyAt(middle) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/**
 * Copies of the model, from which Inspect decodes a block again. A file of many tiny chunks would need a whole model for
 * each, so a checkpoint lists only what changed, until those lists add up to a whole one.
 */
export type Checkpoint = { words: Uint32Array } | { earlier: Checkpoint; changes: number[] };

export class CheckpointMaker {
  private latest: Checkpoint | undefined;
  private latestWords = new Uint32Array(0);
  private changeCount = 0;

  take(words: Uint32Array): Checkpoint {
    const { latest, latestWords } = this;
    const changes: number[] = [];
    let room = latestWords.length === words.length ? words.length / 4 - this.changeCount : 0;
    for (let index = 0; index < words.length && room > 0; index++) {
      if (words[index] === latestWords[index]) continue;
      changes.push(index, (latestWords[index] = words[index]));
      room--;
    }
    if (latest && room > 0) {
      this.changeCount += changes.length / 2;
      return (this.latest = { earlier: latest, changes });
    }
    this.latestWords = words.slice();
    this.changeCount = 0;
    return (this.latest = { words: words.slice() });
  }
}

export function restoreCheckpoint(checkpoint: Checkpoint, target: Uint32Array): void {
  const lists: number[][] = [];
  let base = checkpoint;
  for (; 'earlier' in base; base = base.earlier) lists.push(base.changes);
  target.set(base.words);
  for (const changes of lists.reverse()) {
    for (let index = 0; index < changes.length; index += 2) target[changes[index]] = changes[index + 1];
  }
}

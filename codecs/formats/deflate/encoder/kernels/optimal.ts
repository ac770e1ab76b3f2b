/**
 * Levels 10 to 12. The tree lists every useful match once. The best parse depends on the codes and the codes on the
 * parse, so each block is parsed several times, at prices from the pass before, and the smallest result is kept.
 * Where blocks should end depends on the parse too, so that is decided anew in each of a few rounds.
 */
import { LISTED_DISTANCE, LISTED_LENGTH, LISTED_MATCH_BYTES } from '../../../../lz/kernels/layout.ts';
import { firstListedAt } from '../../../../lz/kernels/match-lists.ts';
import { fillTree, listMatches } from '../../../../lz/kernels/tree-search.ts';
import { selectTree } from '../../../../lz/kernels/tree.ts';
import { writeBlock } from './block-encoder.ts';
import { parseCheapest } from './cheapest-path.ts';
import { codedBits, DYNAMIC_CODES, FIXED_CODES, planDynamicCodes } from './codes.ts';
import { CHUNKS, CONTENT, COUNTS_BYTES, LISTS, TOKENS, TREE, TREE_LOG, TREE_NODES } from './layout.ts';
import { priceByCodes, priceByCounts } from './prices.ts';
import { planSmoothCodes } from './smoothing.ts';
import { blockAfter, bytesEndOf, splitIntoBlocks } from './splitter.ts';
import { countTokens, LONGEST_MATCH, matchToken } from './tokens.ts';

const HASHED_BYTES: u32 = 4;
/**
 * Passes settle near where they start. A first parse with only long matches makes literals look cheap, which suits
 * text; one with every match suits machine code. These are the shortest matches of each start.
 */
const FEW_MATCHES: u32 = 6;
const ALL_MATCHES: u32 = 3;
const OVERSHOOT: f32 = 0.7;
const TRIAL_COUNTS = memory.data(COUNTS_BYTES, 16);

let rounds: u32 = 0;
let passes: u32 = 0;
let startsTwice = false;

/** The best parse so far of the block in hand. */
let bestBits: u32 = 0;
let bestEnd: usize = 0;

export function setEffort(treeDepth: u32, roundCount: u32, passCount: u32, hasTwoStarts: bool): void {
  selectTree(TREE, TREE_LOG, TREE_LOG, TREE_LOG, HASHED_BYTES, treeDepth);
  rounds = roundCount;
  passes = passCount;
  startsTwice = hasTwoStarts;
}

export function startTree(historyStart: usize): void {
  memory.fill(TREE, 0, TREE_NODES - TREE);
  fillTree(historyStart, CONTENT);
}

/** A first parse, to take prices and blocks from. Returns where its tokens end. */
function takeLongestMatches(tokens: usize, start: usize, end: usize, shortest: u32): usize {
  for (let position = start; position < end; tokens += 4) {
    const longest = firstListedAt(LISTS, position + 1) - LISTED_MATCH_BYTES;
    const listed: u32 = longest < firstListedAt(LISTS, position) ? 0 : load<u32>(longest, LISTED_LENGTH);
    const length = min(listed, min(LONGEST_MATCH, u32(end - position)));
    const isMatch = length >= shortest;
    store<u32>(
      tokens,
      isMatch ? matchToken(length, load<u32>(longest, LISTED_DISTANCE)) : load<u8>(position),
    );
    position += isMatch ? usize(length) : 1;
  }
  return tokens;
}

/** Parses at the current prices, and fills TRIAL_COUNTS. The best parse so far is kept at `tokens`, and its counts in `block`. */
function tryParse(block: usize, tokens: usize, start: usize): void {
  const trial = bestEnd;
  const trialEnd = parseCheapest(trial, start, bytesEndOf(block));
  countTokens(TRIAL_COUNTS, trial, trialEnd);
  const dynamicBits = planDynamicCodes(TRIAL_COUNTS) + codedBits(DYNAMIC_CODES, TRIAL_COUNTS);
  const bits = min(dynamicBits, codedBits(FIXED_CODES, TRIAL_COUNTS));
  if (bits >= bestBits) return;
  memory.copy(tokens, trial, trialEnd - trial);
  memory.copy(block, TRIAL_COUNTS, COUNTS_BYTES);
  bestBits = bits;
  bestEnd = tokens + (trialEnd - trial);
}

function runPasses(firstCounts: usize, block: usize, tokens: usize, start: usize): void {
  for (let pass: u32 = 0; pass < passes; pass++) {
    priceByCounts(pass == 0 ? firstCounts : TRIAL_COUNTS, pass == 0 ? 0 : OVERSHOOT);
    tryParse(block, tokens, start);
  }
}

/** Returns where the block's tokens end. */
function refineBlock(block: usize, tokens: usize, start: usize, round: u32): usize {
  bestBits = u32.MAX_VALUE;
  bestEnd = tokens;
  runPasses(block, block, tokens, start);
  if (round == 1 && startsTwice) {
    countTokens(TRIAL_COUNTS, bestEnd, takeLongestMatches(bestEnd, start, bytesEndOf(block), ALL_MATCHES));
    runPasses(TRIAL_COUNTS, block, tokens, start);
  }
  if (round < rounds) return bestEnd;
  planSmoothCodes(block);
  priceByCodes(DYNAMIC_CODES);
  tryParse(block, tokens, start);
  // The fixed codes stand a chance only where they come close without a parse of their own.
  if (codedBits(FIXED_CODES, block) < bestBits + bestBits / 16) {
    priceByCodes(FIXED_CODES);
    tryParse(block, tokens, start);
  }
  return bestEnd;
}

export function writeOptimalBlocks(start: usize, end: usize, chunkTokens: usize, isFinal: bool): void {
  listMatches(LISTS, start, end, 0, 0);
  let tokensEnd = takeLongestMatches(TOKENS, start, end, FEW_MATCHES);
  for (let round: u32 = 1; round <= rounds; round++) {
    splitIntoBlocks(tokensEnd, start, chunkTokens);
    tokensEnd = TOKENS;
    for (let block: usize = CHUNKS, position = start; block; block = blockAfter(block)) {
      const tokens = tokensEnd;
      const blockEnd = bytesEndOf(block);
      tokensEnd = refineBlock(block, tokens, position, round);
      if (round == rounds)
        writeBlock(block, tokens, tokensEnd, position, blockEnd, isFinal && blockEnd == end);
      position = blockEnd;
    }
  }
}

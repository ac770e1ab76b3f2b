/**
 * Undoes the Burrows-Wheeler transform. Each row links to the next, in an order that misses the cache at every step, and
 * one walker would wait for each miss in turn. So every 512th row is a "station", and 16 lanes walk at once from one
 * station to whichever comes next, each writing a trail of its own. The pieces are then joined in order.
 *
 * The links are a permutation whatever the input, so pieces never overlap, and the lanes take as many steps together as
 * there are rows at most. Periodic data makes several cycles, and the join just goes round its own.
 */
import { BLOCK_ROOM } from '../../kernels/layout.ts';
import { BYTE_COUNTS, LAST_COLUMN, LINKS, TRAILS, UNSORTED } from './layout.ts';

const LANE_COUNT: u32 = 16;
const STATION_SHIFT = 9;
const BETWEEN_STATIONS: u32 = (1 << STATION_SHIFT) - 1;
const TRAIL_BYTES: u32 = BLOCK_ROOM / LANE_COUNT;

/** For each station: where its piece starts and ends in TRAILS, and the row that comes next. */
const PIECE_SHIFT = 4;
const PIECE_START = 0;
const PIECE_END = 4;
const PIECE_NEXT_ROW = 8;
const PIECES = memory.data(((BLOCK_ROOM >> STATION_SHIFT) + 1) << PIECE_SHIFT, 16);
/** For each lane: the link that it read last, and the piece that it is writing. */
const LANE_LINKS = memory.data(4 * LANE_COUNT, 16);
const LANE_PIECES = memory.data(4 * LANE_COUNT, 16);

function linkRows(length: u32): void {
  let cursor: u32 = LINKS;
  for (let counter: usize = BYTE_COUNTS; counter < usize(BYTE_COUNTS + 4 * 256); counter += 4) {
    const count = load<u32>(counter);
    store<u32>(counter, cursor);
    cursor += count << 2;
  }
  for (let row: u32 = 0; row < length; row++) {
    const byte = u32(load<u8>(row, LAST_COLUMN));
    const slot = load<u32>(byte << 2, BYTE_COUNTS);
    store<u32>(byte << 2, slot + 4, BYTE_COUNTS);
    // A link holds the byte as well as the row, so that a step misses the cache only once.
    store<u32>(slot, (row << 8) | byte);
  }
}

// @inline
function pieceOf(station: u32): usize {
  return PIECES + (station << PIECE_SHIFT);
}

// @inline
function endPiece(lane: u32, trail: usize): void {
  const piece = load<u32>(lane << 2, LANE_PIECES);
  store<u32>(piece, trail, PIECE_END);
  store<u32>(piece, load<u32>(lane << 2, LANE_LINKS) >> 8, PIECE_NEXT_ROW);
}

/** Stops when a lane finds no station left to start from. The other lanes' pieces then end between stations. */
function walkLanes(stationCount: u32): void {
  // Every lane starts as if it had reached a station, at the end of a spare piece.
  for (let lane: u32 = 0; lane < LANE_COUNT; lane++) {
    store<u32>(lane << 2, 0, LANE_LINKS);
    store<u32>(lane << 2, pieceOf(stationCount), LANE_PIECES);
  }
  let station: u32 = 0;
  for (let column: usize = TRAILS; ; column++) {
    let trail = column;
    for (let lane: u32 = 0; lane < LANE_COUNT; lane++, trail += TRAIL_BYTES) {
      let row = load<u32>(lane << 2, LANE_LINKS) >> 8;
      if ((row & BETWEEN_STATIONS) == 0) {
        if (station == stationCount) {
          for (let other: u32 = 0; other < LANE_COUNT; other++) {
            endPiece(other, column + other * TRAIL_BYTES + u32(other < lane));
          }
          return;
        }
        endPiece(lane, trail);
        store<u32>(lane << 2, pieceOf(station), LANE_PIECES);
        store<u32>(pieceOf(station), trail, PIECE_START);
        row = station++ << STATION_SHIFT;
      }
      const link = load<u32>(row << 2, LINKS);
      store<u32>(lane << 2, link, LANE_LINKS);
      store<u8>(trail, link);
    }
  }
}

function joinPieces(length: u32, origin: u32): void {
  let row = origin;
  for (let position: u32 = 0; position < length;) {
    if ((row & BETWEEN_STATIONS) == 0) {
      const piece = pieceOf(row >> STATION_SHIFT);
      const start = load<u32>(piece, PIECE_START);
      const byteCount = min(load<u32>(piece, PIECE_END) - start, length - position);
      memory.copy(UNSORTED + position, start, byteCount);
      position += byteCount;
      row = load<u32>(piece, PIECE_NEXT_ROW);
    } else {
      const link = load<u32>(row << 2, LINKS);
      store<u8>(position++, link, UNSORTED);
      row = link >> 8;
    }
  }
}

/** Fills LINKS and UNSORTED from LAST_COLUMN and BYTE_COUNTS. `origin` must be below `length`. */
export function unsort(length: u32, origin: u32): void {
  linkRows(length);
  walkLanes((length + BETWEEN_STATIONS) >> STATION_SHIFT);
  joinPieces(length, origin);
}

import { Column } from '../core/column';
import { Ranking } from './kinds';

/** The first tiles take one row more, where the rows do not divide evenly. */
function tileOf(index: i32, size: i32, tiles: i32): i32 {
  const small = size / tiles;
  const inLargeTiles = (size % tiles) * (small + 1);
  return index < inLargeTiles ? index / (small + 1) : (size % tiles) + (index - inLargeTiles) / small;
}

/** `partitions` and `peers` are offsets into the sorted rows. Shares are doubles, and the others ints. */
export function rankRows(ranking: Ranking, partitions: Column, peers: Column, tiles: i32): Column {
  const result = Column.ofWidth(peers.get<i32>(peers.length - 1), ranking >= Ranking.PercentRank ? 8 : 4);
  for (let partition = 0, run = 0; partition + 1 < partitions.length; partition++) {
    const first = partitions.get<i32>(partition);
    const size = partitions.get<i32>(partition + 1) - first;
    for (let index = 0, denseRank = 1; index < size; run++, denseRank++) {
      const before = index;
      for (const end = peers.get<i32>(run + 1) - first; index < end; index++) {
        const row = first + index;
        if (ranking == Ranking.RowNumber) result.set<i32>(row, index + 1);
        else if (ranking == Ranking.Rank) result.set<i32>(row, before + 1);
        else if (ranking == Ranking.DenseRank) result.set<i32>(row, denseRank);
        else if (ranking == Ranking.Tile) result.set<i32>(row, tileOf(index, size, tiles) + 1);
        else if (ranking == Ranking.PercentRank) result.set<f64>(row, f64(before) / f64(max(size - 1, 1)));
        else result.set<f64>(row, f64(end) / f64(size));
      }
    }
  }
  return result;
}

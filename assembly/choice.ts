import { LANE_TABLE } from './layout';
import { compressPair } from './pair';
import { compress } from './vectors';

/**
 * Compresses `size` bytes in each of the first `busy` lanes, with the kernel that suits that count.
 */
export function compressLanes(busy: usize, size: usize): void {
  // Spare lanes repeat the first lane's work, which does no harm.
  for (let n = busy; n & 3; n++) store<u64>(LANE_TABLE + 8 * n, load<u64>(LANE_TABLE));
  if (busy <= 2) compressPair(size);
  else compress((busy + 3) >> 2, size);
}

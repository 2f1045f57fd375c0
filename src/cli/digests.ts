// The command's way to the lanes and threads.

import { planFile, type TaskSource } from '../node/file-tasks.js';
import { fileCrew } from '../node/threads.js';
import type { Task } from '../stream/crew.js';
import { hashEach, type Inputs, type Result } from '../stream/each.js';
import { Job } from '../stream/job.js';
import type { Settings, TextFormat } from './arguments.js';
import { type Name, sourceOf } from './names.js';
import type { ProgressBar } from './progress-bar.js';

export const planName = (name: Name): Task<TaskSource> => planFile(sourceOf(name));

/** NaN where it cannot be known. */
export function sizeOf(name: Name): number {
  const { apart, size } = planName(name);
  return apart ? Number.NaN : size;
}

/** Whatever `plan` throws comes back in its turn, which keeps messages in order. */
export function digestsOf<T>(
  items: Inputs<T>,
  plan: (item: T) => Task<TaskSource>,
  settings: Settings,
  bar: ProgressBar,
): AsyncIterable<Result<T, TextFormat>> {
  const job = new Job({ format: settings.format, onProgress: bar.nextJob() });
  return hashEach(job, fileCrew(settings), items, plan);
}

// Runs the command or a script with `fs` answering as another kind of disk does.
import { fileURLToPath } from 'node:url';

const STAND_IN = fileURLToPath(new URL('disk-stand-in.cjs', import.meta.url));

/** disk-stand-in.cjs describes each of these. */
export const DISKS = [
  'local',
  'onedrive',
  'no-inodes',
  'long-device',
  'no-device',
  'new-inodes',
  'any-case',
];

/** The environment variables that put a process on the disk. */
export const envOfDisk = (disk) => ({
  STAND_IN_DISK: disk,
  NODE_OPTIONS: `--require ${JSON.stringify(STAND_IN)}`,
});

/** The options of `runScript` that do the same. */
export const onDisk = (disk) => ({
  flags: ['--require', STAND_IN],
  before: `export STAND_IN_DISK=${disk}`,
});

// Makes `fs` answer as it does on other kinds of disk. A process loads this with `--require`, and the
// variable STAND_IN_DISK names the kind. Worker threads keep the real answers.
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');

const failure = (code, syscall) =>
  Object.assign(new Error(`${code}: ${syscall}`), { code, syscall });

/** Replaces a function, and keeps its properties, such as `realpathSync.native`. */
function wrap(owner, name, around) {
  const original = owner[name];
  owner[name] = Object.assign(function (...args) {
    return around(original.bind(this), ...args);
  }, original);
}

/** `change` gets each status and whether it is that of a descriptor, and returns the new fields. */
function changeStatus(change) {
  const apply = (stats, isOpen) => {
    const convert = typeof stats?.ino === 'bigint' ? BigInt : Number;
    for (const [field, value] of Object.entries(stats ? change(stats, isOpen) : {}))
      stats[field] = convert(value);
    return stats;
  };
  for (const name of ['stat', 'lstat', 'fstat']) {
    const isOpen = name === 'fstat';
    wrap(fs, `${name}Sync`, (real, ...args) => apply(real(...args), isOpen));
    wrap(fs, name, (real, ...args) => {
      const done = args.pop();
      real(...args, (error, stats) => done(error, apply(stats, isOpen)));
    });
    if (!isOpen)
      wrap(fs.promises, name, async (real, ...args) => apply(await real(...args), false));
  }
}

/** Only Linux tells the path of a descriptor. */
function hideProc() {
  const hidden = (real, path, ...rest) => {
    if (`${path}`.startsWith('/proc/')) throw failure('ENOENT', 'open');
    return real(path, ...rest);
  };
  wrap(fs, 'readlinkSync', hidden);
  wrap(fs.realpathSync, 'native', hidden);
  wrap(fs, 'realpathSync', hidden);
}

/** Returns the path as the disk spells it, for a path whose letter case may be wrong. */
function respell(path, readdir) {
  if (typeof path !== 'string' || path === '') return path;
  let folder = '';
  for (const part of path.split('/')) {
    const names = fs.existsSync(`${folder}.`) ? readdir(`${folder}.`) : [];
    folder += `${names.find((name) => name.toLowerCase() === part.toLowerCase()) ?? part}/`;
  }
  return folder.slice(0, -1);
}

const DISKS = {
  local() {},

  // libuv's listings call every reparse point a link. Its `lstat` does so only for real links.
  onedrive() {
    hideProc();
    Object.assign(fs.Dirent.prototype, {
      isFile: () => false,
      isDirectory: () => false,
      isSymbolicLink: () => true,
    });
  },

  // WebDAV and sshfs-win have no inode numbers, and keep times in whole seconds. Windows cannot tell
  // a real path on a drive that its mount manager does not know.
  'no-inodes'() {
    hideProc();
    wrap(fs.realpathSync, 'native', () => {
      throw failure('UNKNOWN', 'realpath');
    });
    changeStatus(({ mtimeMs, mtimeNs }) => ({
      ino: 0,
      mtimeMs: Math.floor(Number(mtimeMs) / 1000) * 1000,
      ...(mtimeNs && { mtimeNs: mtimeNs - (mtimeNs % 10n ** 9n) }),
    }));
  },

  // libuv 1.49 and 1.50 give a volume's 64-bit serial number for a path, and 32 bits for a descriptor.
  'long-device'() {
    hideProc();
    changeStatus(({ dev }, isOpen) => (isOpen ? {} : { dev: BigInt(dev) + 7n * 2n ** 32n }));
  },

  // On some builds of Windows, the same versions give 0 for a path.
  'no-device'() {
    hideProc();
    changeStatus((_, isOpen) => (isOpen ? {} : { dev: 0 }));
  },

  // VirtualBox shares and some network drives make up an inode at each look.
  'new-inodes'() {
    let ino = 1000;
    changeStatus(() => ({ ino: ino++ }));
  },

  // On macOS a name opens a file in any letter case, and the real path has the disk's own case.
  'any-case'() {
    hideProc();
    Object.defineProperty(process, 'platform', { value: 'darwin' });
    const { readdirSync } = fs;
    const inAnyCase = (real, path, ...rest) => real(respell(path, readdirSync), ...rest);
    for (const name of ['statSync', 'lstatSync', 'openSync', 'open', 'opendirSync', 'readdirSync'])
      wrap(fs, name, inAnyCase);
    wrap(fs.realpathSync, 'native', inAnyCase);
  },
};

DISKS[process.env.STAND_IN_DISK]();
syncBuiltinESMExports();

// Recognises browsers, since they read files in ways that no feature test shows.
import { globals } from '../core/globals.js';

const userAgent = (): string => globals().navigator?.userAgent ?? '';

/**
 * WebKit is Safari's engine. Chromium and jsdom name it too, but always with the version 537.
 * Recognising it gains two things:
 * - Its Blob streams are avoided, since they read the whole file into memory at once.
 * - Small files stay off the workers, since handing one over takes longer than hashing it.
 */
export const isWebKit = (): boolean => /AppleWebKit\/[6-9]/.test(userAgent());

const isGecko = (): boolean => /Gecko\/\d/.test(userAgent());

/**
 * Whether to free each slice of a Blob as soon as it is hashed. In WebKit that makes reading a tenth
 * faster, and Firefox then needs a third of the memory for 1,000 files. Chromium would need four
 * times as much.
 */
export const gainsFromFreeing = (): boolean => isWebKit() || isGecko();

/** Whether this is one of the three engines, and neither a server's runtime nor a DOM for tests. */
export const isBrowser = (): boolean => isWebKit() || isGecko() || /Chrome\/\d/.test(userAgent());

/** Whether files are read faster as one Blob that is made of them all. In Firefox they are not. */
export const gainsFromJoining = (): boolean => !isGecko();

/**
 * Whether each file inside a joined Blob gives exactly its size, or else an error. Only Chromium sees
 * to that. This asks for the vendor too, since other browsers can be set to send Chromium's user agent.
 */
export const keepsJoinedSizes = (): boolean =>
  (globals().navigator as Navigator | undefined)?.vendor === 'Google Inc.' && !isWebKit();

/** In Chromium and WebKit, a timer waits for more than 50 ms while 32 large files are being read. */
export const readsDelayTimers = (): boolean => isBrowser() && !isGecko();

// The pasted digest, and how results compare with it.
import { sameDigest } from 'md5-turbo';
import { setText } from './dom.js';

const MULTIPART = /^[0-9a-f]{32}-\d+$/i;

export class Expected {
  /** The first word, so that a whole line of md5sum's output can be pasted. */
  readonly text: string;
  readonly multipart: boolean;
  readonly valid: boolean;

  constructor(pasted: string) {
    this.text = pasted.trim().split(/\s/)[0].replace(/["\\]/g, '');
    this.multipart = MULTIPART.test(this.text);
    try {
      this.valid = this.multipart || sameDigest(this.text, this.text);
    } catch {
      this.valid = false;
    }
  }

  /** Undefined while there is nothing to compare. */
  matches(result: string | undefined): boolean | undefined {
    if (!this.valid || result === undefined) return undefined;
    const multipart = this.multipart || result.includes('-');
    return multipart ? this.text.toLowerCase() === result : sameDigest(this.text, result);
  }
}

export function showBadge(badge: HTMLElement, matches: boolean | undefined): void {
  setText(badge, matches === undefined ? '' : matches ? '✓ Match' : '✕ Mismatch');
  badge.className = `badge ${matches ? 'match' : 'mismatch'}`;
}

import type { Library } from './libraries.js';

/** What a call does about a Node stream. Every chunk reaches the hash, whatever the role. */
export interface Role {
  /** Whether the call itself is inside the stream's `read`. */
  readonly isReading: boolean;
  /** The next chunk if this role may take one, and there is one. Or else null. */
  pull(): unknown;
  /** A chunk is leaving the stream without `pull`. */
  onChunk(): void;
  /** Other code has called `read`, or is about to listen for chunks. */
  onConsumer(isRead: boolean): void;
  /** Anything else has happened to the stream. */
  onChange(): void;
  stop(): void;
}

/** What a role can ask for. */
export interface Cast {
  readonly library: Library;
  takeOver(): void;
  stepDown(): void;
  refuse(cause: string): void;
}

// The rule: while nothing else consumes the stream, read it as a `for await` loop would. Whoever
// comes before the first chunk is taken gets the stream untouched. Whoever comes later has missed
// bytes, and then the call must not succeed.
import type { Cast, Role } from './role.js';
import type { Undo } from './watch-calls.js';

export class SoleReader implements Role {
  isReading = false;
  private hasTaken = false;
  private readonly undo: Undo | undefined;

  constructor(private readonly cast: Cast) {
    this.undo = cast.library.prepare?.();
  }

  pull(): unknown {
    const { library } = this.cast;
    if (this.meetsHiddenPipe()) return null;
    const chunk = this.read();
    if (chunk !== null || !library.askWriter) return chunk;
    library.askWriter();
    return this.read();
  }

  onChunk(): void {
    if (!this.meetsHiddenPipe()) this.hasTaken = true;
  }

  onConsumer(): void {
    if (this.hasTaken) this.cast.refuse('another consumer came after its first chunks were gone');
    else this.cast.stepDown();
  }

  onChange(): void {
    this.meetsHiddenPipe();
  }

  stop(): void {
    this.undo?.();
  }

  private meetsHiddenPipe(): boolean {
    const isPiped = this.cast.library.hasHiddenPipe?.() === true;
    if (isPiped) this.onConsumer();
    return isPiped;
  }

  private read(): unknown {
    const { library } = this.cast;
    this.isReading = true;
    try {
      const chunk = (library.readChunk ? library.readChunk() : library.stream.read()) ?? null;
      this.hasTaken ||= chunk !== null;
      return chunk;
    } finally {
      this.isReading = false;
    }
  }
}

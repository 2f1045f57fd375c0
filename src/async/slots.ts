/** Lets so many pieces of work run at once, and the others in the order that they came. */
export class Slots {
  private readonly waiting: (() => void)[] = [];

  constructor(private free: number) {}

  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await work();
    } finally {
      this.add();
    }
  }

  add(): void {
    const first = this.waiting.shift();
    if (first) first();
    else this.free++;
  }
}

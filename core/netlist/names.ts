/** Hands out names, each once: `x`, `x_2`, `x_3`. */
export class NamePool {
  private readonly nextSuffix = new Map<string, number>();

  /** `fold` tells which names count as the same, for a language that ignores case. */
  constructor(
    reserved: Iterable<string> = [],
    private readonly fold: (name: string) => string = (name) => name,
  ) {
    for (const name of reserved) this.nextSuffix.set(fold(name), 2);
  }

  has(name: string): boolean {
    return this.nextSuffix.has(this.fold(name));
  }

  claim(wanted: string): string {
    let name = wanted;
    let suffix = this.nextSuffix.get(this.fold(wanted));
    if (suffix !== undefined) {
      while (this.has(name)) name = `${wanted}_${suffix++}`;
      this.nextSuffix.set(this.fold(wanted), suffix);
    }
    this.nextSuffix.set(this.fold(name), 2);
    return name;
  }
}

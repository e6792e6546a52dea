export const TICK = 'tick';

/** A chain of declarations, innermost first. */
export class Scope<Meaning> {
  constructor(
    private readonly own = new Map<string, Meaning>(),
    private readonly outer?: Scope<Meaning>,
  ) {}

  with(entries: [string, Meaning][]): Scope<Meaning> {
    return new Scope(new Map(entries), this);
  }

  find(name: string): Meaning | undefined {
    return this.own.get(name) ?? this.outer?.find(name);
  }

  /** For a name that the checks have passed. */
  get(name: string): Meaning {
    const meaning = this.find(name);
    if (meaning === undefined) throw new Error(`'${name}' escaped the scope check`);
    return meaning;
  }

  names(): string[] {
    return [...this.own.keys(), ...(this.outer?.names() ?? [])];
  }
}

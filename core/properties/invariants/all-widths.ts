/**
 * An obligation in integer arithmetic, for Z3. For a parameter n, 2^n is any integer above n, so what is proved holds for
 * every width, and what is not may still hold.
 */
import { unreadable } from '../../source/diagnostic';
import { remembering, type Declared, type Formula, type Local, type PropertyFile } from '../syntax';
import { valueOf, type Algebra, type Parameters } from '../values';
import type { Obligation } from './rule';

/** Runs an SMT-LIB script in a fresh context, and gives what it prints. */
export type Z3 = (script: string) => Promise<string>;

/** In Z3's own units of work, which do not depend on the machine: a few seconds. */
const EFFORT = 3_000_000;
const WIDEST_TRIED = [6, 12, 32];

const numeral = (value: bigint): string => (value < 0n ? `(- ${-value})` : String(value));

class Script implements Algebra<string> {
  /** No name of the user's is in it. */
  readonly lines: string[] = [];
  /** What says exactly what a remainder is. It is not linear, and most proofs do without. */
  readonly products: string[] = [];
  readonly parameters: Map<string, { width: string; power: string }>;
  private readonly frames = [0, 1].map((tick) => ({
    term: remembering((formula: Formula): string =>
      this.named(
        valueOf(
          formula,
          this,
          (part) => this.at(tick, part),
          (part) => this.leaf(tick, part),
        ),
      ),
    ),
    signal: remembering((declared: Declared): string => this.signal(tick, declared)),
    local: remembering((local: Local): string =>
      tick === this.sampledIn ? this.at(tick, local.first) : tick ? this.carried(local) : this.fresh(),
    ),
  }));

  constructor(
    private readonly file: PropertyFile,
    private readonly sampledIn?: number,
  ) {
    this.parameters = new Map(file.parameters.map(({ name }) => [name, { width: this.fresh(), power: this.fresh() }]));
    for (const { width, power } of this.parameters.values()) this.assert(`(and (>= ${width} 1) (> ${power} ${width}))`);
  }

  at(tick: number, formula: Formula): string {
    return this.frames[tick].term(formula);
  }

  assert(fact: string): void {
    this.lines.push(`(assert ${fact})`);
  }

  number = numeral;

  choose(condition: string, then: string, otherwise: string): string {
    return `(ite (= ${condition} 0) ${otherwise} ${then})`;
  }

  apply({ op, args }: Formula, a: string, b: string): string {
    if (op === '=' || op === '<') return `(ite (${op} ${a} ${b}) 1 0)`;
    if (op === 'min' || op === 'max') return `(ite (${op === 'min' ? '<' : '>'} ${a} ${b}) ${a} ${b})`;
    if (op === '/' || op === 'mod') return this.divided(a, b)[op];
    if (op !== '^') return `(${op} ${a} ${b})`;
    if (args[0].value !== 2n) throw unreadable('for every width, only 2 can be raised to a power', args[0].span);
    return this.power(args[1]);
  }

  private fresh(): string {
    const name = `v${this.lines.length}`;
    this.lines.push(`(declare-const ${name} Int)`);
    return name;
  }

  private named(term: string): string {
    if (!term.startsWith('(')) return term;
    const name = `v${this.lines.length}`;
    this.lines.push(`(define-fun ${name} () Int ${term})`);
    return name;
  }

  private power({ op, args, name = '', value = 0n, span }: Formula): string {
    if (op === 'number' && value <= 1024n) return numeral(1n << value);
    if (op === '+') return `(* ${this.power(args[0])} ${this.power(args[1])})`;
    const power = op === 'parameter' && this.parameters.get(name)?.power;
    if (!power) throw unreadable('for every width, this must be a sum of parameters and numbers', span);
    return power;
  }

  private divided(a: string, b: string): { '/': string; mod: string } {
    if (/^[1-9]\d*$/.test(b)) return { '/': `(div ${a} ${b})`, mod: `(mod ${a} ${b})` };
    const key = `${a} ${b}`;
    const known = this.divisions.get(key);
    if (known) return known;
    const [quotient, rest] = [this.fresh(), this.fresh()];
    this.assert(`(ite (> ${b} 0) (and (<= 0 ${rest}) (< ${rest} ${b})) (and (= ${rest} 0) (= ${quotient} 0)))`);
    for (const [times, reduced] of [
      ['0', a],
      ['1', `(- ${a} ${b})`],
      ['(- 1)', `(+ ${a} ${b})`],
    ])
      this.assert(
        `(=> (and (<= 0 ${reduced}) (< ${reduced} ${b})) (and (= ${rest} ${reduced}) (= ${quotient} ${times})))`,
      );
    this.products.push(`(assert (=> (> ${b} 0) (= ${a} (+ (* ${quotient} ${b}) ${rest}))))`);
    return this.divisions.set(key, { '/': quotient, mod: rest }).get(key) ?? { '/': quotient, mod: rest };
  }

  private readonly divisions = new Map<string, { '/': string; mod: string }>();

  private carried(local: Local): string {
    return local.next ? this.at(0, local.next) : this.frames[0].local(local);
  }

  private signal(tick: number, { width, next, value }: Declared): string {
    const size = width ? this.named(this.power(width)) : '2';
    const given = value ? this.at(tick, value) : tick && next ? this.at(0, next) : undefined;
    if (given) return this.named(this.divided(given, size).mod);
    const own = this.fresh();
    this.assert(`(and (<= 0 ${own}) (< ${own} ${size}))`);
    return own;
  }

  private leaf(tick: number, { op, name = '', args, locals = [], span }: Formula): string {
    if (op === 'prev') return tick ? this.at(0, args[0]) : this.fresh();
    if (op === 'local') return this.frames[tick].local(locals[0]);
    if (op === 'parameter') return this.parameters.get(name)?.width ?? '';
    const declared = this.file.signals.find((own) => own.name === name);
    if (!declared)
      throw unreadable("for every width, only whole signals of this file can be read; 'bit' takes one apart", span);
    return this.frames[tick].signal(declared);
  }
}

/** Whether it is proved for every width. If not, perhaps widths at which it fails, which the gates can then confirm. */
export async function forAllWidths(
  file: PropertyFile,
  { facts, sampledIn }: Obligation,
  z3: Z3,
): Promise<{ isProved: boolean; widths?: Parameters }> {
  const script = new Script(file, sampledIn);
  for (const [tick, formula] of facts) script.assert(`(not (= ${script.at(tick, formula)} 0))`);
  const ask = (more: string[], then = ''): Promise<string> =>
    z3([`(set-option :rlimit ${EFFORT})`, ...script.lines, ...more, '(check-sat)', then].join('\n'));
  for (const more of [[], script.products]) if ((await ask(more)).trim() === 'unsat') return { isProved: true };
  const parameters = [...script.parameters];
  for (const length of WIDEST_TRIED) {
    const exact = parameters.map(
      ([, { width, power }]) =>
        `(assert (or ${Array.from({ length }, (_, k) => `(and (= ${width} ${k + 1}) (= ${power} ${2 ** (k + 1)}))`).join(' ')}))`,
    );
    const answer = await ask(
      [...script.products, ...exact],
      `(get-value (${parameters.map(([, { width }]) => width).join(' ')}))`,
    );
    const values = Array.from(answer.matchAll(/\(v\d+ (\d+)\)/g), ([, value]) => BigInt(value));
    if (answer.startsWith('sat'))
      return { isProved: false, widths: new Map(parameters.map(([name], k) => [name, values[k]])) };
  }
  return { isProved: false };
}

import { INTEGER_BITS, isHostType, isReal, type DataType, type Value } from '../netlist/data';
import { NamePool } from '../netlist/names';

export interface WaveScope {
  name: string;
  /** A wire's value is 0, 1, or 2 for unknown. Those without `read` come from `sample`, in their order. */
  waves: { name: string; type?: DataType; read?(): Value }[];
  sample(levels: Uint8Array): void;
}

const PERIOD = 10;
const FLUSH_BYTES = 8192;
const LONGEST_CHANGE = 16;
const NEW_LINE = 10;

function identifier(index: number): string {
  // Letters only: a code that starts with `$` or `#` trips some readers.
  const letter = String.fromCharCode(65 + (index % 26) + 32 * Number(index % 52 >= 26));
  return index < 52 ? letter : letter + identifier(Math.floor(index / 52) - 1);
}

const reference = (name: string): string => name.replace(/[^!-~]|^\$/g, '_') || '_';

function declaration(type?: DataType): string {
  return type === 'integer'
    ? `integer ${INTEGER_BITS}`
    : isReal(type)
      ? 'real 64'
      : type === 'string'
        ? 'string 1'
        : 'wire 1';
}

function change(type: DataType | undefined, value: Value): string {
  if (type === 'integer') return `b${(Number(value) >>> 0).toString(2)} `;
  if (isReal(type)) return `r${value} `;
  if (type === 'string')
    return `s${String(value || '').replace(/[^!-~]|\\/g, (letter) => `\\${Math.min(letter.charCodeAt(0), 255).toString(8).padStart(3, '0')}`)} `;
  return isHostType(type) ? 'x' : '01x'[Number(value)];
}

/** Each tick lasts one period of an added clock, whose active edge comes in the middle, as in a testbench. */
export class VcdWriter {
  private readonly words: { type?: DataType; read(): Value; code: string; last?: Value }[] = [];
  /** For each scope. */
  private readonly wires: { sample(levels: Uint8Array): void; codes: string[]; now: Uint8Array; last: Uint8Array }[] =
    [];
  private readonly clock = identifier(0);
  private readonly isFalling: boolean;
  private readonly buffer = new Uint8Array(FLUSH_BYTES);
  private length = 0;
  private ticks = 0;

  constructor(
    private readonly write: (text: string) => void,
    scopes: WaveScope[],
    { name: clockName, isFalling } = { name: 'clk', isFalling: false },
  ) {
    this.isFalling = isFalling;
    const scopeNames = new NamePool();
    this.put('$version Latchwork $end\n$timescale 1ns $end\n');
    let declared = 0;
    scopes.forEach((scope, index) => {
      const names = new NamePool();
      const codes: string[] = [];
      this.put(`$scope module ${scopeNames.claim(reference(scope.name))} $end\n`);
      for (const { name, type, read } of scope.waves) {
        const code = identifier(++declared);
        if (read) this.words.push({ type, read, code: `${code}\n`, last: undefined });
        else codes.push(code);
        this.put(`$var ${declaration(type)} ${code} ${names.claim(reference(name))} $end\n`);
      }
      this.wires.push({
        sample: scope.sample,
        codes,
        now: new Uint8Array(codes.length),
        last: new Uint8Array(codes.length).fill(255),
      });
      if (index === 0) this.put(`$var wire 1 ${this.clock} ${names.claim(reference(clockName))} $end\n`);
      this.put('$upscope $end\n');
    });
    this.put('$enddefinitions $end\n');
  }

  /** Writes the waves as they are now. */
  tick(): void {
    const { clock, isFalling } = this;
    this.put(`#${this.ticks * PERIOD}\n${Number(isFalling)}${clock}\n`);
    for (const own of this.wires) this.putChanges(own);
    for (const wave of this.words) {
      const value = wave.read();
      if (Object.is(value, wave.last)) continue;
      this.put(change(wave.type, (wave.last = value)));
      this.put(wave.code);
    }
    this.put(`#${(this.ticks++ + 0.5) * PERIOD}\n${Number(!isFalling)}${clock}\n`);
  }

  close(): void {
    // Without a closing timestamp, viewers give the last tick no width.
    this.put(`#${this.ticks * PERIOD}\n`);
    this.flush();
  }

  private putChanges({ sample, codes, now, last }: VcdWriter['wires'][number]): void {
    const { buffer } = this;
    sample(now);
    for (let k = 0; k < now.length; k++) {
      if (now[k] === last[k]) continue;
      if (this.length > FLUSH_BYTES - LONGEST_CHANGE) this.flush();
      const code = codes[k];
      let { length } = this;
      buffer[length++] = '01x'.charCodeAt(now[k]);
      for (let at = 0; at < code.length; at++) buffer[length++] = code.charCodeAt(at);
      buffer[length++] = NEW_LINE;
      this.length = length;
    }
    last.set(now);
  }

  /** The text is ASCII. Bytes are far cheaper than a string for each change. */
  private put(text: string): void {
    for (let k = 0; k < text.length; k++) {
      if (this.length === FLUSH_BYTES) this.flush();
      this.buffer[this.length++] = text.charCodeAt(k);
    }
  }

  private flush(): void {
    this.write(String.fromCharCode.apply(null, this.buffer.subarray(0, this.length) as unknown as number[]));
    this.length = 0;
  }
}

/** How a netlist stands to its source, register by register and gate by gate. */
import type { Aig } from '../netlist/aig';
import type { Literal } from '../netlist/literal';
import { buildExpression } from '../synth/expression';
import { expanded, formulaText, type Formula } from './equations';

export interface SourceLine {
  /** Without its folder. */
  file: string;
  line: number;
}

export interface Correspondence {
  /** Each register of the netlist, as a function of the source's. */
  meanings: Map<string, Formula>;
  /** Each register of the source, as a function of the netlist's and of the spares. */
  values: Map<string, Formula>;
  /** Parts that the formulas share. One reads only those before it. */
  helpers: Map<string, Formula>;
  /** Registers that no output needs, but without which some register of the source cannot be told. */
  spares: Map<string, { next: Formula; initial: 0 | 1; meaning?: Formula }>;
  /** By net. `equation` is the gate as it was written. */
  gates: Map<string, { origins: SourceLine[]; equation?: Formula }>;
}

export const emptyCorrespondence = (): Correspondence => ({
  meanings: new Map(),
  values: new Map(),
  helpers: new Map(),
  spares: new Map(),
  gates: new Map(),
});

/** The helpers that a formula needs, each after those that it reads. */
export function helpersOf({ helpers }: Correspondence, { names }: Formula): string[] {
  const needed = new Set(names.filter((name) => helpers.has(name)));
  for (const name of needed)
    for (const inner of helpers.get(name)?.names ?? []) if (helpers.has(inner)) needed.add(inner);
  return needed.size > 1 ? [...helpers.keys()].filter((name) => needed.has(name)) : [...needed];
}

/** The registers that a formula reads, through its helpers. */
export function registersIn(correspondence: Correspondence, formula: Formula): string[] {
  const { helpers } = correspondence;
  const names = [formula, ...helpersOf(correspondence, formula).map((name) => helpers.get(name))].flatMap(
    (part) => part?.names ?? [],
  );
  return [...new Set(names)].filter((name) => !helpers.has(name));
}

/** Builds formulas on one set of literals for the registers. */
export function formulaBuilder(
  aig: Aig,
  correspondence: Correspondence,
  leafOf: (name: string) => Literal,
): (formula: Formula) => Literal {
  const built = new Map<string, Literal>();
  const build = ({ value, names }: Formula): Literal =>
    buildExpression(aig, value, (node) => built.get(names[node - 1]) ?? leafOf(names[node - 1]));
  return (formula) => {
    for (const name of helpersOf(correspondence, formula)) {
      const helper = correspondence.helpers.get(name);
      if (helper && !built.has(name)) built.set(name, build(helper));
    }
    return build(formula);
  };
}

const MOST_SHOWN_HELPERS = 6;

/** For a reader: with its helpers written out, if they are few. */
export function writtenOut(correspondence: Correspondence, formula: Formula): Formula {
  const helpers = helpersOf(correspondence, formula);
  if (helpers.length > MOST_SHOWN_HELPERS) return formula;
  return helpers.reduceRight(
    (whole, helper) => expanded(whole, (name) => (name === helper ? correspondence.helpers.get(name) : undefined)),
    formula,
  );
}

export const shownText = (correspondence: Correspondence, formula?: Formula): string | undefined =>
  formula && formulaText(writtenOut(correspondence, formula));

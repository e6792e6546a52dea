import type { Label } from '../netlist/builder';
import {
  FALSE,
  isConstant,
  isNegated,
  literalOf,
  negate,
  negateIf,
  nodeOf,
  TRUE,
  type Literal,
} from '../netlist/literal';
import type { Span } from '../source/source-file';
import type { DataRules } from './data-rules';
import type { Guard, Site, Test } from './kernel';
import type { Visibility } from './visibility';
import type { Wiring } from './wiring';

interface Branches {
  then: Literal;
  otherwise: Literal;
}

/** The gates that split control by a test of signals or of data. */
export class TestRules {
  constructor(
    private readonly wiring: Wiring,
    private readonly data: DataRules,
    private readonly visibility?: Visibility,
  ) {}

  fork(site: Site, { test, condition, span }: Guard, wire: Literal, prefix = ''): Branches {
    if (wire === FALSE) return { then: FALSE, otherwise: FALSE };
    const { wiring } = this;
    const bySignals =
      condition && test.kind === 'tick'
        ? { then: wire, otherwise: FALSE }
        : this.split(
            site,
            span,
            wire,
            this.value(test, wiring.label(site, 'test', span, `${prefix}test`), site, wire),
            prefix,
          );
    if (!condition) return bySignals;
    const { values, go } = this.data.evaluate(site, [condition], bySignals.then);
    const { then, otherwise } = this.split(site, span, go, values[0], prefix);
    return {
      then,
      otherwise: wiring.either(wiring.label(site, 'else', span, `${prefix}fails`), [bySignals.otherwise, otherwise]),
    };
  }

  split(site: Site, span: Span, wire: Literal, value: Literal, prefix = ''): Branches {
    if (wire === FALSE) return { then: FALSE, otherwise: FALSE };
    const { wiring } = this;
    const { gates, history } = wiring;
    const read = (): Literal => {
      const mark = gates.mark(wiring.label(site, 'test', span, 'reads'), literalOf(nodeOf(value)));
      return wiring.typed(mark, gates.gates[nodeOf(value)].type);
    };
    const holds = isConstant(value) ? value : negateIf(read(), isNegated(value));
    const branch = (role: 'then' | 'else', when: Literal): Literal =>
      history.follow(gates.add('and', wiring.label(site, role, span, prefix + role), [wire, when]), wire);
    return { then: branch('then', holds), otherwise: holds === TRUE ? FALSE : branch('else', negate(holds)) };
  }

  private value(test: Test, label: Label, site: Site, at: Literal): Literal {
    const { wiring } = this;
    const of = (operand: Test): Literal => this.value(operand, label, site, at);
    // A plain `and` within an `and` needs no gate of its own.
    const factors = (operand: Test): Literal[] =>
      operand.kind === 'and' ? operand.operands.flatMap(factors) : [of(operand)];
    switch (test.kind) {
      case 'tick':
        return TRUE;
      case 'pre tick':
        return negate(wiring.boot);
      case 'now':
        return this.visibility?.read(test.signal, site, test.span, at) ?? wiring.wiresOf(test.signal).status();
      case 'pre':
        return wiring.wiresOf(test.signal).pre();
      case 'not':
        return negate(of(test.operand));
      case 'and':
        return wiring.gates.and(label, factors(test));
      case 'or':
        return wiring.gates.or(label, test.operands.map(of));
    }
  }
}

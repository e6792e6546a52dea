// The constructive behavioural semantics of pure Esterel (Berry's Must and Can), by rewriting terms. It shares no code
// with the product, builds no circuit, and has no notion of incarnation: re-entering a scope just enters it again.
//
// A term is an array that starts with its kind. An environment maps a signal to { now, pre }, where `now` is undefined
// while it is unknown. A completion code is 0, 1, or 2 + the number of traps that an exit passes.

export class Stuck extends Error {}

function holds([kind, a, b], env) {
  if (kind === 'now' || kind === 'pre') return env[a][kind];
  const [x, y] = [holds(a, env), b && holds(b, env)];
  if (kind === 'not') return x === undefined ? x : !x;
  const dominant = kind === 'or';
  return x === dominant || y === dominant ? dominant : x === undefined || y === undefined ? undefined : !dominant;
}

const unite = (...lists) => [...new Set(lists.flat())];
const afterTrap = (code) => (code === 2 ? 0 : code > 2 ? code - 1 : code);
const only = (code, signals = []) => ({ must: signals, code, can: signals, codes: [code] });

/** What the term must emit and complete with, and what it can. `isSure`: the term is known to run. */
function potential(term, env, isSure) {
  const [kind, a, b, c] = term;
  switch (kind) {
    case 'nothing':
      return only(0);
    case 'pause':
      return only(1);
    case 'exit':
      return only(2 + a);
    case 'emit':
      return only(0, [a]);
    case 'if':
    case 'counted': {
      // As in v5, a count is only read once its occurrence is certain. Until then, any occurrence may be the last.
      const value = holds(a, env);
      if (value && kind === 'counted' && !isSure) return potential(['either', b, term[4]], env, false);
      if (value !== undefined) return potential(value ? b : c, env, isSure);
      const branches = [b, c, ...term.slice(4)].map((branch) => potential(branch, env, false));
      return {
        must: [],
        can: unite(...branches.map(({ can }) => can)),
        codes: unite(...branches.map(({ codes }) => codes)),
      };
    }
    case 'seq': {
      const first = potential(a, env, isSure);
      if (!first.codes.includes(0)) return first;
      const ends = first.code === 0;
      const rest = potential(c && !(ends && isSure) ? ['either', b, c] : b, env, isSure && ends);
      const codes = unite(first.codes.filter(Boolean), rest.codes);
      return {
        must: unite(first.must, ends ? rest.must : []),
        code: ends ? rest.code : first.code,
        can: unite(first.can, rest.can),
        codes,
      };
    }
    case 'suspended':
      return potential(['if', b, ['pause'], a], env, isSure);
    case 'either':
      return potential(['if', ['now', '?'], a, b], { ...env, '?': {} }, false);
    case 'par': {
      const [p, q] = [potential(a, env, isSure), potential(b, env, isSure)];
      const code = p.code === undefined || q.code === undefined ? undefined : Math.max(p.code, q.code);
      return {
        must: unite(p.must, q.must),
        code,
        can: unite(p.can, q.can),
        codes: unite(p.codes.flatMap((k) => q.codes.map((l) => Math.max(k, l)))),
      };
    }
    case 'loop':
    case 'suspend':
    case 'abort':
      return potential(a, env, isSure);
    case 'trap': {
      const body = potential(a, env, isSure);
      return { ...body, code: body.code && afterTrap(body.code), codes: unite(body.codes.map(afterTrap)) };
    }
    case 'signal': {
      const body = potential(b, declared(term, env, isSure), isSure);
      return { ...body, must: body.must.filter((name) => name !== a), can: body.can.filter((name) => name !== a) };
    }
  }
  throw new Error(`no rule for ${kind}`);
}

function declared([, name, body, pre = false], env, isSure) {
  const { must, can } = potential(body, { ...env, [name]: { pre } }, isSure);
  return {
    ...env,
    [name]: { pre, now: isSure && must.includes(name) ? true : can.includes(name) ? undefined : false },
  };
}

/** The term's completion code, and what is left of it for the next tick. */
function step(term, env) {
  const [kind, a, b, c] = term;
  switch (kind) {
    case 'if':
    case 'counted':
      return step(holds(a, env) ? b : c, env);
    case 'seq': {
      const [code, rest] = step(a, env);
      return code === 0 ? step(b, env) : [code, ['seq', rest, ...term.slice(2)]];
    }
    case 'par': {
      const [[k, p], [l, q]] = [step(a, env), step(b, env)];
      return [Math.max(k, l), ['par', k ? p : ['nothing'], l ? q : ['nothing']]];
    }
    case 'loop':
      return step(['seq', a, term], env);
    case 'trap': {
      const [code, rest] = step(a, env);
      return [afterTrap(code), ['trap', rest]];
    }
    case 'suspend': {
      const [code, rest] = step(a, env);
      return [code, ['suspended', rest, b]];
    }
    case 'abort': {
      const [code, rest] = step(a, env);
      return [code, watched(rest, b)];
    }
    case 'signal': {
      const inner = declared(term, env, true);
      if (inner[a].now === undefined) throw new Stuck();
      const [code, rest] = step(b, inner);
      return [code, ['signal', a, rest, inner[a].now]];
    }
    case 'suspended':
      return holds(b, env) ? [1, term] : step(['suspend', a, b], env);
    default:
      return [potential(term, env, true).code, ['nothing']];
  }
}

/** A started abort: its cases are tested in order before the body goes on. */
function watched(body, cases, index = 0) {
  if (index === cases.length) return ['abort', body, cases];
  const [test, count, handler] = cases[index];
  const counted = cases.map((other, k) => (k === index ? [test, count - 1, handler] : other));
  return [
    'counted',
    test,
    count === 1 ? handler : watched(body, counted, index + 1),
    watched(body, cases, index + 1),
    handler,
  ];
}

/** One reaction: the outputs, and the next term unless the program has terminated. Throws `Stuck`. */
export function react(term, inputs, outputs, previous) {
  const env = {};
  for (const name of [...Object.keys(inputs), ...outputs])
    env[name] = { now: inputs[name], pre: previous.includes(name) };
  for (let open = outputs; open.length;) {
    const { must, can } = potential(term, env, true);
    const decided = open.filter((name) => must.includes(name) || !can.includes(name));
    if (!decided.length) throw new Stuck();
    for (const name of decided) env[name].now = must.includes(name);
    open = open.filter((name) => !decided.includes(name));
  }
  const [code, next] = step(term, env);
  return { present: Object.keys(env).filter((name) => env[name].now), next: code === 1 ? next : ['nothing'] };
}

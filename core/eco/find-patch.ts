/** From a change of the source to equations for its netlist. */
import { NamePool } from '../netlist/names';
import { isLogic, registersOf } from '../netlist/netlist';
import { plainName, type SignedOff } from './apply-edits';
import { emptyCorrespondence, type Correspondence } from './correspondence';
import { expanded, formulaOf, nameFormula, OLD, type Equation, type Formula } from './equations';
import { Rectifier } from './rectify';
import { registersToAdd, specify, type Change } from './specification';
import { WorkingCopy, type Patch } from './working-copy';

export interface Found {
  equations: Equation[];
  /** The new registers, with the gates of the new source that they stand for. */
  added: Map<string, number>;
}

const PATIENCE = 60;
const IMPROVING_MILLISECONDS = 3500;

function equationsOf({ netlist, text }: SignedOff, { wanted }: Change, copy: WorkingCopy, patch: Patch): Found {
  copy.use(patch);
  const pool = new NamePool(text.names);
  const registers = new Map(
    Array.from(copy.added, ([node, id]) => [id, { node, name: pool.claim(plainName(wanted.gates[id].name)) }]),
  );
  const names = new Map([...registers.values()].map(({ node, name }) => [node, name]));
  let fresh = 0;
  for (const node of copy.order) if (copy.isFresh(node)) names.set(node, pool.claim(`eco${++fresh}`));
  const equations = Array.from(registers, ([id, { name }]): Equation => ({
    kind: 'register',
    name,
    initial: wanted.gates[id].initial,
  }));
  for (const node of copy.order) {
    const { kind = 'net', gate = node, isNew, old } = copy.points.get(node) ?? {};
    const expression = isNew ? copy.functionOf(node) : patch.get(node);
    if (expression === undefined) continue;
    const name = (isNew ? registers.get(gate)?.name : names.get(node)) ?? netlist.gates[gate].name;
    equations.push({
      kind,
      name,
      formula: formulaOf(expression, (read) => (read === old ? OLD : (names.get(read) ?? netlist.gates[read].name))),
    });
  }
  return { equations, added: new Map(Array.from(registers, ([id, { name }]) => [name, id])) };
}

/** Not yet proved as a whole. Nothing if time runs out, or if the file cannot be cut where it would have to be. */
export function findPatch(
  signedOff: SignedOff,
  change: Change,
  deadline: number,
  progress: (message: string) => void,
): Found | undefined {
  progress('finding the states that the new source reaches');
  const specification = specify(change, deadline);
  const inherited = new Set(change.successors.values());
  const share = (part: number): number => Date.now() + part * (deadline - Date.now());
  const choices = registersToAdd(specification, (id) => !inherited.has(id), share(0.2));
  progress('looking for a patch');
  const attempt = (added: number[], until: number) => {
    const rectifier = new Rectifier(new WorkingCopy(signedOff, specification, added), until);
    const patch = rectifier.first();
    return patch ? [{ rectifier, patch }] : [];
  };
  const gates = change.netlist.gates.filter(isLogic).length;
  const found = attempt(choices[0], share(0.6));
  const budget = Math.min(IMPROVING_MILLISECONDS * Math.max(1, gates / 2000), 0.3 * (deadline - Date.now()));
  const until = Date.now() + budget;
  for (const added of choices.slice(1)) found.push(...attempt(added, until - 0.7 * budget));
  // With all of the source's registers at hand, its logic can be taken as it is.
  const direct = new Set([...specification.registers.values()].map(({ value }) => value));
  if (!found.length)
    found.push(
      ...attempt(
        registersOf(change.wanted).filter((id) => !direct.has(specification.candidates.get(id)?.value ?? 0)),
        share(0.7),
      ),
    );
  const costOf = ({ rectifier: { copy }, patch }: (typeof found)[number]): number =>
    copy.costOf(patch) + copy.added.size;
  progress('making the patch smaller');
  if (found.length > 1)
    for (const each of found)
      each.patch = each.rectifier.improve(each.patch, PATIENCE / 6, Math.min(until, Date.now() + 0.15 * budget));
  const best = found.sort((a, b) => costOf(a) - costOf(b)).at(0);
  if (!best) return undefined;
  const patch = best.rectifier.improve(best.patch, PATIENCE, until);
  return equationsOf(signedOff, change, best.rectifier.copy, patch);
}

/** What the registers of the patched netlist mean in the new source, if it is as the specification has it. */
export function meaningsAfter(
  { source, wanted, correspondence, successors }: Change,
  added: Found['added'] = new Map(),
): Correspondence {
  const rests = new Map(registersOf(source).map((id) => [source.gates[id].name, source.gates[id].initial ?? 0]));
  const successorOf = (name: string): Formula | undefined =>
    successors.has(name)
      ? nameFormula(wanted.gates[successors.get(name) ?? 0].name)
      : rests.has(name)
        ? { value: rests.get(name) ?? 0, names: [] }
        : undefined;
  const carried = (formulas: Map<string, Formula>) =>
    Array.from(formulas, ([name, formula]) => [name, expanded(formula, successorOf)] as const);
  const own = Array.from(added, ([name, id]) => [name, nameFormula(wanted.gates[id].name)] as const);
  return {
    ...emptyCorrespondence(),
    meanings: new Map([...carried(correspondence.meanings), ...own]),
    helpers: new Map(carried(correspondence.helpers)),
  };
}

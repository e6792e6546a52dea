import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { GateChange } from '../../core/eco/changes';
import type { JobFailure } from '../../core/jobs';
import type { Comparison } from '../../core/jobs/equiv';
import type { DesignReference } from '../../core/jobs/job';
import { baseName } from '../../core/source/files';
import { useDesign } from '../design/design-store';
import { useSelection } from '../design/selection-store';
import { useDocuments } from '../editor/documents-store';
import { useJobs } from '../jobs/jobs-store';
import { useProject } from '../project/project-store';
import { useShell } from '../shell/shell-store';
import { useSimulation } from '../simulation/simulation-store';

/** What the design is compared with. */
export type Against = { kind: 'opened' | 'saved' } | { kind: 'file'; file: string };

export function describe(against: Against): string {
  return against.kind === 'file'
    ? baseName(against.file)
    : against.kind === 'saved'
      ? 'the saved version'
      : 'the version first opened';
}

export const useComparison = defineStore('comparison', () => {
  const design = useDesign();
  const documents = useDocuments();
  const jobs = useJobs();
  const project = useProject();
  const selection = useSelection();
  const shell = useShell();
  const simulation = useSimulation();
  const last = shallowRef<{
    against: Against;
    seconds: number;
    before: DesignReference;
    after: DesignReference;
    result?: Comparison;
    failure?: JobFailure;
  }>();

  /** A verdict is about the text that was compared. Its gates are the design's only while that is unchanged. */
  const isFresh = computed(() => design.isCurrent && last.value?.after === design.compiled?.reference);
  const changedGates = computed(() => {
    const changes = isFresh.value ? (last.value?.result?.changes ?? []) : [];
    return new Map(
      changes.flatMap(({ change, kind, after }) => (after && kind !== 'output' ? [[after.gate, change]] : [])),
    );
  });

  function referenceFor(against: Against, after: DesignReference): DesignReference {
    if (against.kind === 'file') return { ...design.reference, file: against.file, main: undefined };
    return {
      ...after,
      texts: against.kind === 'saved' ? [] : [...documents.originals].map(([path, text]) => ({ path, text })),
    };
  }

  async function compare(against: Against, seconds: number): Promise<void> {
    const after = await design.upToDate();
    if (!after) return;
    const request = { against, seconds, before: referenceFor(against, after), after };
    last.value = request;
    shell.show('results');
    const reply = await jobs.run(`Compare with ${describe(against)}`, 'equiv', {
      before: request.before,
      after,
      timeout: seconds,
      earlier: true,
    });
    if (!reply) return;
    last.value = { ...request, ...reply };
    if (isFresh.value) await showTrace();
  }

  async function showTrace(): Promise<void> {
    const { before, result } = last.value ?? {};
    if (!before || !result?.difference || !result.earlier) return;
    await simulation.load(result.difference.ticks, {
      reference: { ...before, texts: result.earlier.texts },
      netlist: result.earlier.netlist,
    });
  }

  /** Goes to a change: its gate, the tick in which it first shows, and its line. */
  function follow({ after, place, firstEffect }: GateChange): void {
    if (after && isFresh.value)
      selection.selectGate(after.gate, 'results', place?.side === 'after' ? place.span : undefined);
    if (firstEffect !== undefined && simulation.ticks === last.value?.result?.difference?.ticks)
      simulation.goTo(firstEffect);
    const earlier = last.value?.result?.earlier?.texts.find(({ path }) => path === place?.span.file);
    if (place?.side === 'after') void documents.reveal(place.span);
    else if (place && earlier) documents.revealEarlier(place.span, earlier.text);
  }

  watch([() => design.file, () => design.main, () => project.info], () => {
    jobs.abandon('equiv');
    last.value = undefined;
  });

  return { last, isFresh, changedGates, compare, showTrace, follow };
});
